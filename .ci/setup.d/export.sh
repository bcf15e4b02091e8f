# The programs that must be able to read the exports of kernel/lab.
pip_install --no-compile pandas iohinspector==0.0.8
