package cpu

import "testing"

func TestSettingCapsThePath(t *testing.T) {
	for setting, want := range map[string]Path{"": best(), "off": Off, " AVX2": min(AVX2, best()), "avx512": best()} {
		if got, err := parse(setting); got != want || err != nil {
			t.Errorf("%q: got %v, %v; want %v", setting, got, err, want)
		}
	}
	if _, err := parse("sse"); err == nil {
		t.Error("an unknown path was accepted")
	}
}
