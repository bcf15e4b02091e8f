package slurm

import (
	"reflect"
	"strings"
	"testing"
)

// campaign has the runs a to d, of which some are finished, and the submissions in testdata.
func campaign(t *testing.T, finished string) *Campaign {
	c := &Campaign{Dir: "testdata/format1", Arguments: []string{"--cpus-per-task=1"}, Attempts: 2}
	for _, key := range strings.Fields("a b c d") {
		c.Runs = append(c.Runs, Run{Key: key, Finished: func() bool { return strings.Contains(finished, key) }, Failed: func() bool { return false }})
	}
	c.prepare()
	if _, err := c.read(); err != nil {
		t.Fatal(err)
	}
	return c
}

func TestLossesAreCountedFairly(t *testing.T) {
	for finished, want := range map[string]verdict{
		"abcd": {},
		"a":    {Lost: []string{"b"}, Suspect: "b"},
		"":     {Lost: []string{"a", "b", "c", "d"}, Suspect: "a"},
	} {
		if got := campaign(t, finished).judge([]string{"a", "b", "c", "d"}); !reflect.DeepEqual(got, want) {
			t.Errorf("with %q finished: got %v, want %v", finished, got, want)
		}
	}
}

// In testdata, one task lost a, b and c while it was at a, and another lost c.
func TestWhatIsDue(t *testing.T) {
	keys := func(c *Campaign) (order string, lost map[string]string) {
		due, lost := c.due(map[string]bool{"d": true})
		for _, r := range due {
			order += r.Key
		}
		return order, lost
	}
	c := campaign(t, "")
	if order, lost := keys(c); order != "ba" || len(lost) != 1 || !strings.HasSuffix(lost["c"], "task-1.log") {
		t.Errorf("due: %s; lost: %v", order, lost)
	}
	c.Arguments = append(c.Arguments, "--time=60")
	if order, lost := keys(c); order != "abc" || len(lost) != 0 {
		t.Errorf("with other settings, due: %s; lost: %v", order, lost)
	}
}

func TestShare(t *testing.T) {
	runs := []Run{{Key: "a", Cost: 5}, {Key: "b", Cost: 3}, {Key: "c", Cost: 2}, {Key: "d", Cost: 1}}
	if got := share(runs, 2); !reflect.DeepEqual(got, [][]string{{"a", "d"}, {"b", "c"}}) || len(share(runs, 9)) != 4 {
		t.Errorf("got %v", got)
	}
}
