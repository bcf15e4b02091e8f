#!/usr/bin/env bash
# The set-up of the image, for Docker and Binder alike, in permlab's own repository
# and in a paper's.
set -euo pipefail

# system NAME UID: as root, before the repository is copied.
system() {
	apt-get update -qq
	DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends python3-venv git >/dev/null
	rm -rf /var/lib/apt/lists/*
	groupadd --non-unique --gid "$2" "$1"
	useradd --non-unique --no-log-init --create-home --shell /bin/bash --uid "$2" --gid "$2" "$1"
	python3 -m venv /opt/permlab/venv
	/opt/permlab/venv/bin/pip install --quiet --no-cache-dir -r /opt/permlab/requirements.txt
	chown -R "$2:$2" /opt/permlab "$HOME"
}

# user ENGINE: as the user, in the repository.
user() {
	local source=.
	if [ -f binder/permlab.tar.gz ]; then # a paper carries the library that it was made with
		source=/opt/permlab/source
		mkdir "$source"
		tar -xzmf binder/permlab.tar.gz -C "$source"
	fi
	export CGO_ENABLED=0
	go -C "$source" install -buildvcs=false ./kernel/cmd/permlab
	permlab install --engine "$1" --gopls wait
	# Keep only what cells need in the build cache. Go drops entries that are five
	# days old, so date these ahead: the image then stays warm whatever its age.
	go clean -cache
	permlab install
	find "$(go env GOCACHE)" -type f -exec touch -d 2100-01-01 {} +
	find . -name '*.ipynb' -exec jupyter trust {} +
	permlab doctor
}

"$@"
