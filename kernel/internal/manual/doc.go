// Package manual holds the test that runs the code samples of the README and docs.
package manual
