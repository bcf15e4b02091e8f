//go:build !permlab_cell

package catalog

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"sync"
	"time"
)

const (
	// maxDownload is well above the largest pinned file.
	maxDownload = 16 << 20
	// A file is asked for maxAttempts times, with pauses of at most maxWait in all.
	maxAttempts = 5
	maxWait     = 2 * time.Minute
	// A server that is too busy for maxFailures files in a row is left alone for
	// maxWait, so that a set of hundreds does not take hours to fail.
	maxFailures = 3
)

var (
	downloadTimeout = time.Minute
	sleep           = time.Sleep
	// servers holds a *server for each host.
	servers sync.Map
)

// A server is what this process has learnt about a host.
type server struct {
	mu       sync.Mutex
	failures int // files in a row
	// It is not asked again until then, for that reason.
	until  time.Time
	reason error
}

// download returns the bytes at an address. It is left out of notebook cells: see
// download_cell.go.
func download(_, address, _ string) ([]byte, error) {
	parts, err := url.Parse(address)
	if err != nil {
		return nil, err
	}
	known, _ := servers.LoadOrStore(parts.Host, new(server))
	s := known.(*server)
	s.mu.Lock()
	defer s.mu.Unlock()
	if time.Now().Before(s.until) {
		return nil, fmt.Errorf("it was not asked for, because for an earlier file %w", s.reason)
	}

	data, err := getPatiently(address)
	var busy *busyError
	if !errors.As(err, &busy) {
		s.failures = 0
		return data, err
	}
	s.failures++
	s.until, s.reason = time.Now().Add(busy.retryAfter), err
	if s.failures >= maxFailures {
		s.until = time.Now().Add(max(busy.retryAfter, maxWait))
	}
	return nil, err
}

// getPatiently asks a busy server again after 1, 2, 4... seconds, or later if it says so.
func getPatiently(address string) ([]byte, error) {
	var waited time.Duration
	for attempt := 1; ; attempt++ {
		data, err := get(address)
		var busy *busyError
		if !errors.As(err, &busy) {
			return data, err
		}
		if attempt == maxAttempts {
			return nil, fmt.Errorf("%w at the last of %d attempts", err, maxAttempts)
		}
		pause := max(time.Second<<(attempt-1), busy.retryAfter)
		if waited+pause > maxWait {
			return nil, fmt.Errorf("%w; try again in %v", err, pause.Round(time.Second))
		}
		sleep(pause)
		waited += pause
	}
}

// A busyError is an answer of 429 or 5xx.
type busyError struct {
	error
	retryAfter time.Duration // zero if the server does not say
}

func get(address string) ([]byte, error) {
	client := http.Client{Timeout: downloadTimeout}
	response, err := client.Get(address)
	if urlErr := (*url.Error)(nil); errors.As(err, &urlErr) {
		return nil, urlErr.Err // the caller gives the address
	} else if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	status := response.StatusCode
	if status == http.StatusOK {
		return io.ReadAll(io.LimitReader(response.Body, maxDownload))
	}
	err = fmt.Errorf("the server answered %d %s", status, http.StatusText(status))
	if status == http.StatusTooManyRequests || status/100 == 5 {
		return nil, &busyError{err, retryAfter(response.Header)}
	}
	return nil, err
}

// retryAfter reads Retry-After, which holds seconds or a date. A date is taken
// relative to the server's own, since this computer's clock may differ.
func retryAfter(header http.Header) time.Duration {
	const longest = 24 * time.Hour
	value := header.Get("Retry-After")
	seconds, err := strconv.ParseUint(value, 10, 32)
	if err == nil || errors.Is(err, strconv.ErrRange) {
		return min(time.Duration(seconds)*time.Second, longest)
	}
	then, err := http.ParseTime(value)
	if err != nil {
		return 0
	}
	now, err := http.ParseTime(header.Get("Date"))
	if err != nil {
		now = time.Now()
	}
	return min(max(then.Sub(now), 0), longest)
}
