"""The problem, its rules and a plan, as frozen values. Times are minutes from midnight."""
