// Package workbook turns the sheets of an Excel workbook into text, which the readers of
// tables then treat like a CSV file. A row keeps its number as its line.
package workbook

import "github.com/permlab/permlab/internal/text"

// Command is the hidden command of permlab that reads a workbook for a notebook's cell.
// It takes the path, and prints an Answer as JSON.
const Command = "sheets"

// An Answer holds a workbook's sheets, or the reason why it cannot be read.
type Answer struct {
	Sheets []text.Part
	Error  string
}
