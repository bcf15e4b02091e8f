package slurm

import (
	"time"

	"golang.org/x/sys/unix"
)

// visibilityDelay is how long a file that a node wrote in dir may stay hidden
// from this computer. NFS caches a folder's content for up to a minute.
func visibilityDelay(dir string) time.Duration {
	var fs unix.Statfs_t
	if unix.Statfs(dir, &fs) == nil {
		switch uint32(fs.Type) {
		case unix.EXT4_SUPER_MAGIC, unix.XFS_SUPER_MAGIC, unix.BTRFS_SUPER_MAGIC, unix.TMPFS_MAGIC, unix.OVERLAYFS_SUPER_MAGIC:
			return 0
		}
	}
	return 65 * time.Second
}
