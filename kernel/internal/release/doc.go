// Package release holds only tests, of two promises to the users of a release:
// its commands, flags and JSON fields keep working, and its stored runs keep
// opening. The script .ci/gate runs them, with the check of the Go API, and
// renews their test data.
package release
