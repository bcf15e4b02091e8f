//go:build !permlab_cell

package catalog

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"time"
)

// maxDownload is well above the largest pinned file.
const maxDownload = 16 << 20

var downloadTimeout = time.Minute

// download returns the bytes at an address. It is left out of notebook cells: see
// download_cell.go.
func download(_, address, _ string) ([]byte, error) {
	client := http.Client{Timeout: downloadTimeout}
	response, err := client.Get(address)
	if urlErr := (*url.Error)(nil); errors.As(err, &urlErr) {
		return nil, urlErr.Err // the caller gives the address
	} else if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return nil, fmt.Errorf("the server answered %d %s", response.StatusCode, http.StatusText(response.StatusCode))
	}
	return io.ReadAll(io.LimitReader(response.Body, maxDownload))
}
