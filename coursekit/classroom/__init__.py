"""Behind the instructor's commands; docs/instructors.md is the guide."""
