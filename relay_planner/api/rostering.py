"""The exported functions that need SciPy, which the others should not wait for."""

from relay_planner.api.planning import exported
from relay_planner.planning.replanning import replan as replanning
from relay_planner.planning.week import planner

replan = exported(replanning.replan)
plan_week = exported(planner.plan_week, is_for_one_day=False)
