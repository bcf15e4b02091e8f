//go:build !permlab_cell

package workbook

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/xuri/excelize/v2"

	"github.com/permlab/permlab/internal/text"
)

// These bound the memory, since excelize holds a few hundred bytes for each cell.
const (
	maxUnpacked = 16 << 20
	maxCells    = 500000
)

// Read returns the sheets of an .xlsx or .xlsm file. It is left out of notebook cells:
// see read_cell.go.
func Read(path string) ([]text.Part, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return decode(data)
}

func decode(data []byte) (sheets []text.Part, err error) {
	if err := checkArchive(data); err != nil {
		return nil, err
	}
	defer func() { // as excelize does on some damaged files
		if failure := recover(); failure != nil {
			sheets, err = nil, fmt.Errorf("the workbook is damaged: %v", failure)
		}
	}()
	f, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{RawCellValue: true, UnzipSizeLimit: maxUnpacked, UnzipXMLSizeLimit: maxUnpacked})
	if err != nil {
		return nil, fmt.Errorf("the workbook is damaged: %w", err)
	}
	defer f.Close()
	b := newBook(f)
	for _, name := range f.GetSheetList() {
		sheet, err := b.sheet(name)
		if err != nil {
			return nil, fmt.Errorf("sheet %q: %w", name, err)
		}
		sheets = append(sheets, sheet)
	}
	if sheets == nil {
		return nil, errors.New("the workbook has no sheets")
	}
	return sheets, nil
}

// checkArchive refuses what is no workbook or is too large, before anything is unpacked.
// Package zip sees to it that no entry is longer than it says.
func checkArchive(data []byte) error {
	const advice = "save it as .xlsx, or the sheet as CSV"
	if !bytes.HasPrefix(data, []byte("PK")) {
		return errors.New("this workbook is of the old kind (.xls), has a password or is packed with gzip; " + advice)
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return fmt.Errorf("the workbook is damaged or cut short: %w", err)
	}
	has := func(name string) bool {
		return slices.ContainsFunc(archive.File, func(entry *zip.File) bool { return entry.Name == name })
	}
	if has("content.xml") || has("xl/workbook.bin") {
		return errors.New("workbooks of this kind (.ods, .xlsb) are not read; " + advice)
	}
	if !has("[Content_Types].xml") {
		return errors.New("this is an archive, and no workbook; unpack it")
	}
	var unpacked uint64
	for _, entry := range archive.File {
		if unpacked += min(entry.UncompressedSize64, maxUnpacked+1); unpacked > maxUnpacked {
			return fmt.Errorf("the workbook unpacks to more than the limit of %d MB; save the sheet as CSV", maxUnpacked>>20)
		}
	}
	return nil
}
