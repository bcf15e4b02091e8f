//go:build !unix

package engine

import (
	"errors"
	"os"
)

func newFIFO(string) (*os.File, error) {
	return nil, errors.New("cells need Linux or macOS; on Windows, use WSL or Docker")
}

func readReady(*os.File, []byte) int { return 0 }
