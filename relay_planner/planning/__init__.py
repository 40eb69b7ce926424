"""What is built on solving one day: the crew, the week, scenarios, advice, edits and re-planning."""
