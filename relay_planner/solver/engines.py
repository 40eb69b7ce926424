"""Runs an engine in this process. Each is imported only when it is used."""

from relay_planner.language import tr
from relay_planner.model.problem import Problem
from relay_planner.solver.channel import Channel, Interrupted
from relay_planner.solver.options import Options


def run_engine(problem: Problem, options: Options, channel: Channel) -> None:
    """The outcome is in the channel's state. Raises InputError if the engine refuses the problem."""
    if options.engine == "dissertation":
        from relay_planner.solver.dissertation.engine import run
    else:
        from relay_planner.solver.duties.engine import run
    try:
        reason = run(problem, options, channel)
    except Interrupted as interruption:
        reason = interruption.reason
    channel.publish(stopped_by=reason, activity=tr("Finished"))
