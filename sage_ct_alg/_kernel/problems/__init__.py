"""The questions that the package answers, each put together from the stages before."""
