// Package display stands in for the notebook's display pipe, which is never open.
package display

// A Bundle holds content by MIME type.
type Bundle map[string]any

// Active reports whether there is a notebook.
func Active() bool { return false }

// NewID returns the name of a new output.
func NewID() string { return "" }

// Send shows a bundle.
func Send(string, Bundle) error { return nil }
