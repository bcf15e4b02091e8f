//go:build !permlab_cell

package workbook

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

// plan has a title, durations, a date, formulas that were never worked out, and hidden parts.
func plan(t testing.TB) []byte {
	f := excelize.NewFile()
	style := func(cell string, s excelize.Style) error {
		id, err := f.NewStyle(&s)
		return errors.Join(err, f.SetCellStyle("Sheet1", cell, cell, id))
	}
	_, err := f.NewSheet("Old")
	err = errors.Join(err, f.SetSheetVisible("Old", false),
		f.SetCellStr("Sheet1", "A1", "Week\n12"), f.MergeCell("Sheet1", "A1", "D1"),
		f.SetSheetRow("Sheet1", "A3", &[]any{"# 1", 1.234, "1,234", true}),
		f.SetSheetRow("Sheet1", "A4", &[]any{0.0625, 1.5, 45356, 2.26}),
		style("A4", excelize.Style{NumFmt: 20}), style("B4", excelize.Style{CustomNumFmt: new(`[h]:mm" h"`)}),
		style("C4", excelize.Style{CustomNumFmt: new("dd.mm.yyyy")}), style("D4", excelize.Style{CustomNumFmt: new(`[Red]0.0" days"`)}),
		f.SetCellFormula("Sheet1", "A5", "D4*100"), f.SetCellFormula("Sheet1", "B5", "1/0"), f.SetRowVisible("Sheet1", 5, false))
	var saved bytes.Buffer
	if err = errors.Join(err, f.Write(&saved)); err != nil {
		t.Fatal(err)
	}
	return saved.Bytes()
}

func TestSheetsBecomeText(t *testing.T) {
	sheets, err := decode(plan(t))
	if err != nil {
		t.Fatal(err)
	}
	const want = "Week 12\t\t\t\n\n\"# 1\"\t1.2340\t1,234 (text)\tTRUE\n1:30:00\t36:00:00\t2024-03-05\t2.26\n226\t\"#DIV/0!\"\t\t\n"
	if got := string(sheets[0].Text); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	if len(sheets) != 2 || sheets[0].Hidden || !sheets[1].Hidden || !strings.Contains(strings.Join(sheets[0].Notes, ""), "1 of its rows") {
		t.Errorf("got %+v", sheets)
	}
}

// repack returns an archive with one entry put in or replaced.
func repack(t testing.TB, archive []byte, name, content string) []byte {
	r, err := zip.NewReader(bytes.NewReader(archive), int64(len(archive)))
	if err != nil {
		t.Fatal(err)
	}
	var packed bytes.Buffer
	w := zip.NewWriter(&packed)
	for _, entry := range r.File {
		if entry.Name != name {
			err = errors.Join(err, w.Copy(entry))
		}
	}
	entry, createErr := w.Create(name)
	if err = errors.Join(err, createErr); err == nil {
		_, err = io.WriteString(entry, content)
	}
	if err = errors.Join(err, w.Close()); err != nil {
		t.Fatal(err)
	}
	return packed.Bytes()
}

func withRows(t testing.TB, book []byte, rows string) []byte {
	const open = `<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetData>`
	return repack(t, book, "xl/worksheets/sheet1.xml", open+rows+"</sheetData></worksheet>")
}

func TestRefusals(t *testing.T) {
	book := plan(t)
	for want, data := range map[string][]byte{
		"(.xls)":                  []byte("\xd0\xcf\x11\xe0"),
		"(.ods, .xlsb)":           repack(t, book, "content.xml", ""),
		"cut short":               book[:len(book)/2],
		"the limit of 16 MB":      withRows(t, book, strings.Repeat(" ", maxUnpacked)),
		"limit of 500000 cells":   withRows(t, book, `<row r="1"><c r="XFD1"><v>1</v></c></row>`+strings.Repeat("<row><c><v>1</v></c></row>", 40)),
		`sheet "Sheet1": `:        withRows(t, book, `<row r="1"><c r="A1"><v>2</v></c></row><row r="2"><c r="A2"><v>3</c></row>`),
		"the workbook is damaged": repack(t, book, "xl/styles.xml", "<styleSheet><"),
	} {
		if _, err := decode(data); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func FuzzSheet(f *testing.F) {
	book := plan(f)
	f.Add(`<row r="2"><c r="A2" t="s"><v>0</v></c><c r="B2" s="1"><v>0.5</v></c><c r="C2"><f>B2*2</f></c></row>`)
	f.Add(`<row><c t="inlineStr"><is><t>"a&#10;b</t></is></c><c s="3"><v>4e4</v></c><c t="b"><v>1</v></c></row>`)
	f.Fuzz(func(t *testing.T, rows string) {
		sheets, err := decode(withRows(t, book, rows))
		if err != nil || len(bytes.TrimSpace(sheets[0].Text)) == 0 {
			return
		}
		if _, err := sheets[0].File("f").Grid(); err != nil && !strings.Contains(err.Error(), "empty") {
			t.Errorf("%q is no table: %v", sheets[0].Text, err)
		}
	})
}
