# No test may download a benchmark file, not even through a program that it builds.
export PERMLAB_OFFLINE=1
