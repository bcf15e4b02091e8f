#!/bin/sh
# The kernel gives help itself, so GoNB need not keep a second gopls in memory.
