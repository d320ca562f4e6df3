"""Signals, child processes, jobs and job control."""
