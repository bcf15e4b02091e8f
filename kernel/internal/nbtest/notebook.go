package nbtest

import (
	"encoding/json"
	"fmt"
	"regexp"
	"strings"
	"testing"
	"time"
)

// A Cell is what one code cell gave.
type Cell struct {
	Source         string
	Stdout, Stderr string
	Error          string              // "" unless the cell failed
	Displays       []map[string]string // each in its last state, by MIME type
	Text           string              // all of those in order, with displays as plain text
	Time           time.Duration       // 0 if the notebook does not say

	rawStderr string // with the terminal codes, which Jupyter does not show
}

var colours = regexp.MustCompile("\x1b\\[[0-9;]*m")

// Notebook returns a notebook file with the given code cells.
func Notebook(sources ...string) []byte {
	type object = map[string]any
	cells := []object{}
	for i, source := range sources {
		cells = append(cells, object{"cell_type": "code", "id": fmt.Sprint("cell-", i), "metadata": object{}, "source": source, "outputs": []any{}, "execution_count": nil})
	}
	text, _ := json.Marshal(object{ // it holds only strings and numbers
		"nbformat": 4, "nbformat_minor": 5, "cells": cells,
		"metadata": object{"kernelspec": object{"name": "permlab", "display_name": "Go (permlab)", "language": "go"}},
	})
	return text
}

// lines is text that a notebook holds as a string or as a list of lines.
type lines string

func (l *lines) UnmarshalJSON(data []byte) error {
	var list []string
	if json.Unmarshal(data, &list) != nil {
		return json.Unmarshal(data, (*string)(l))
	}
	*l = lines(strings.Join(list, ""))
	return nil
}

// Read returns the code cells of a notebook file.
func Read(t testing.TB, file []byte) []Cell {
	t.Helper()
	var notebook struct {
		Cells []struct {
			Type     string `json:"cell_type"`
			Source   lines
			Metadata struct{ Execution map[string]time.Time }
			Outputs  []struct {
				Name, Evalue string
				Text         lines
				Data         map[string]lines
				Traceback    []string
			}
		}
	}
	if err := json.Unmarshal(file, &notebook); err != nil {
		t.Fatal(err)
	}
	var cells []Cell
	for _, n := range notebook.Cells {
		if n.Type != "code" {
			continue
		}
		times := n.Metadata.Execution
		c := Cell{Source: string(n.Source), Time: times["shell.execute_reply"].Sub(times["iopub.status.busy"])}
		for _, o := range n.Outputs {
			text := string(o.Text)
			switch {
			case o.Name == "stdout":
				c.Stdout += text
			case o.Name == "stderr":
				c.rawStderr += text
				text = colours.ReplaceAllString(text, "")
				c.Stderr += text
			case o.Data != nil:
				display := map[string]string{}
				for kind, content := range o.Data {
					display[kind] = string(content)
				}
				c.Displays, text = append(c.Displays, display), display["text/plain"]+"\n"
			default:
				c.Error = strings.Join(o.Traceback, "\n")
				text = c.Error
			}
			c.Text += text
		}
		cells = append(cells, c)
	}
	return cells
}
