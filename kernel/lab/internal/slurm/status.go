package slurm

import (
	"cmp"
	"slices"
	"strings"
)

// A Status is the progress of a campaign.
type Status struct {
	Finished         int     // runs
	Cost             float64 // of those
	Running, Waiting int     // tasks
	// Reasons holds Slurm's words for why tasks wait, sorted and each once.
	Reasons []string
	// Unsubmitted counts the runs that Slurm has not taken yet.
	Unsubmitted int
	// Trouble is why not, or else why Slurm could not be asked.
	Trouble error

	outdated bool // a task waits with settings other than the campaign's
}

func (s *Status) count(q queued, outdated bool) {
	if q.state == "RUNNING" || q.state == "COMPLETING" {
		s.Running++
		return
	}
	s.Waiting++
	reason := q.state // such as SUSPENDED
	if q.state == "PENDING" {
		reason, s.outdated = q.reason, s.outdated || outdated
	}
	if i, known := slices.BinarySearch(s.Reasons, reason); !known && reason != "None" {
		s.Reasons = slices.Insert(s.Reasons, i, reason)
	}
}

// Obstacle names the Trouble in a few words.
func (s Status) Obstacle() string {
	return cmp.Or(says(s.Trouble, ownLimit, sharedLimit, unavailable, answerLost), "no answer from Slurm")
}

// Hint explains what holds the campaign up, unless that is the ordinary wait for a turn.
func (s Status) Hint() string {
	switch {
	case full(s.Trouble):
		return "The queue takes no more jobs for now. Keep this running: the other runs are submitted as room appears."
	case s.Trouble != nil:
		return "Trying again, since " + s.Trouble.Error()
	case s.outdated:
		return "These jobs wait with earlier settings. Cancel the experiment to submit them with the present ones."
	}
	for _, reason := range s.Reasons {
		switch {
		case remedy(reason) != "":
			return "If the jobs fit none of their partitions, cancel the experiment and " + remedy(reason) + "."
		case reason == "PartitionDown" || reason == "PartitionInactive":
			return "The partition is closed, and the jobs wait until it opens."
		case strings.HasPrefix(reason, "ReqNodeNotAvail") || strings.HasPrefix(reason, "Nodes required for job are DOWN"):
			return "The nodes are down or reserved. Jobs with a lower Time may fit in before a reservation."
		case strings.Contains(strings.ToLower(reason), "held") || reason == "JobHoldMaxRequeue":
			return `The jobs are held, and wait for "scontrol release".`
		}
	}
	return ""
}
