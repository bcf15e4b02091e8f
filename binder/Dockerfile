# JupyterLab with the permlab kernel. Binder reads binder/Dockerfile and Docker reads
# ./Dockerfile; where both exist, they are the same. The work is in binder/setup.sh.
ARG BASE=docker.io/library/golang:1.26.8-bookworm
FROM ${BASE}

ARG NB_USER=jovyan
ARG NB_UID=1000
ARG ENGINE=gonb

# Tools and caches stay out of the home folder, so that a volume can be mounted there.
ENV USER=${NB_USER} \
    HOME=/home/${NB_USER} \
    SHELL=/bin/bash \
    GOPATH=/opt/permlab/go \
    XDG_CACHE_HOME=/opt/permlab/cache \
    JUPYTER_DATA_DIR=/opt/permlab/jupyter \
    PATH=/opt/permlab/venv/bin:/opt/permlab/go/bin:/usr/local/go/bin:/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin

COPY binder/setup.sh binder/requirements.txt /opt/permlab/
RUN bash /opt/permlab/setup.sh system "${NB_USER}" "${NB_UID}"

COPY --chown=${NB_UID}:${NB_UID} . ${HOME}
USER ${NB_UID}
WORKDIR ${HOME}
RUN bash /opt/permlab/setup.sh user "${ENGINE}"

# Jupyter makes up a token and prints it. Binder replaces this command with its own.
EXPOSE 8888
CMD ["jupyter", "lab", "--ip=0.0.0.0", "--port=8888", "--no-browser"]
