//go:build !linux

package slurm

import "time"

func visibilityDelay(string) time.Duration { return 65 * time.Second }
