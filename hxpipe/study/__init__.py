"""The questions that hxpipe answers, each put to the engine: design, rate, explain, couple."""
