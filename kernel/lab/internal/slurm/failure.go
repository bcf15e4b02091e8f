package slurm

import (
	"errors"
	"regexp"
)

// A failure is what one of Slurm's commands said when it failed. Its exit status
// is always 1, so only the words tell whether to try again.
type failure struct{ command, words string }

func (f *failure) Error() string { return f.command + " failed: " + f.words }

// The words are those of slurm_errno.c, job_state_reason.c and sbatch.c in Slurm
// 22.05 and 26.05. Any other failure is taken to last. So is the sentence "Job
// violates accounting/QOS policy (job submit limit, ...)", which follows the name
// of whichever limit was broken.
var (
	// The user has as many jobs in the queue as they may.
	ownLimit = regexp.MustCompile(`AssocMaxSubmitJobLimit|QOSMaxSubmitJobPerUserLimit`)
	// The user's group, or the whole cluster (MaxJobCount), has.
	sharedLimit = regexp.MustCompile(`(Assoc|QOS)GrpSubmitJobsLimit|MaxSubmitJobsPerAccount|MaxJobCount|` +
		`job queue full|temporarily unable to accept job|Resource temporarily unavailable`)
	// The controller cannot take requests for now.
	unavailable = regexp.MustCompile(`Unable to contact slurm controller|in standby mode|Rate limit exceeded|` +
		`Unable to create job record|Requested nodes are busy`)
	// The controller may have carried out the request.
	answerLost = regexp.MustCompile(`Socket timed out|Zero Bytes were transmitted|\(receive failure\)`)
)

// says returns the words of a command's failure that fit one of the patterns, if any.
func says(err error, patterns ...*regexp.Regexp) string {
	var f *failure
	if !errors.As(err, &f) {
		return ""
	}
	for _, pattern := range patterns {
		if words := pattern.FindString(f.words); words != "" {
			return words
		}
	}
	return ""
}

// full reports whether err is a limit on the number of queued jobs.
func full(err error) bool { return says(err, ownLimit, sharedLimit) != "" }

// passing reports whether err is a fault of the controller that should mend itself.
func passing(err error) bool { return says(err, unavailable, answerLost) != "" }
