# A real Slurm, which the tests of kernel/lab start on loopback.
apt_install slurm-wlm munge
