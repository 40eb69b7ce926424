"""Separates violated Chvátal-Gomory cuts, by growing a small set of legs greedily from each leg in turn."""

import numpy as np

from relay_planner.solver.arrays import Floats, Ints

#: The most legs in one cut.
MOST_LEGS = 8


def separate(
    first_duty: Ints, duties: Ints, first_leg: Ints, legs: Ints, amounts: Floats, seeds: Ints, noise: Floats
) -> tuple[Ints, Ints, Floats]:
    """Each leg's duties and each duty's legs are given. A seed is three numbers: leg, weight and divisor.

    Returns for each seed MOST_LEGS legs and weights, unused where the weight is 0, and the cut's shortfall.
    """
    count = len(seeds) // 3
    members, weights = np.zeros(count * MOST_LEGS, np.int64), np.zeros(count * MOST_LEGS, np.int64)
    shortfalls = np.zeros(count)
    sums, seen = np.zeros(len(amounts), np.int64), np.full(len(first_duty) - 1, -1, np.int64)
    near, mass = np.empty(len(seen), np.int64), np.zeros(64)
    draw = 0
    for seed in range(count):
        leg, weight, divisor = seeds[3 * seed], seeds[3 * seed + 1], seeds[3 * seed + 2]
        base, size, best_size, total, neighbours, met = seed * MOST_LEGS, 0, 0, 0, 0, 0.0
        seen[leg] = seed
        while leg >= 0:
            members[base + size], weights[base + size] = leg, weight
            size, total = size + 1, total + weight
            for duty in duties[first_duty[leg] : first_duty[leg + 1]]:
                if sums[duty] == 0:
                    for other in legs[first_leg[duty] : first_leg[duty + 1]]:
                        if seen[other] != seed:
                            seen[other], near[neighbours] = seed, other
                            neighbours += 1
                met += amounts[duty] * (-sums[duty] % divisor < weight)
                sums[duty] += weight
            shortfall = -(-total // divisor) - met
            if shortfall > shortfalls[seed] + 0.02:
                shortfalls[seed], best_size = shortfall, size
            leg, place, best = -1, 0, -1.0
            for index in range(neighbours if size < MOST_LEGS else 0):
                # By how much more each duty could take before it counts once more.
                mass[:divisor] = 0.0
                for duty in duties[first_duty[near[index]] : first_duty[near[index] + 1]]:
                    mass[-sums[duty] % divisor] += amounts[duty]
                more = 0.0
                for tried in range(1, divisor):
                    more += mass[tried - 1]
                    draw = (draw + 1) % len(noise)
                    score = -(-(total + tried) // divisor) - met - more + noise[draw]
                    if score > best:
                        leg, weight, place, best = near[index], tried, index, score
            if leg >= 0:
                neighbours -= 1
                near[place] = near[neighbours]
        for member in members[base : base + size]:
            sums[duties[first_duty[member] : first_duty[member + 1]]] = 0
        weights[base + best_size : base + size] = 0
    return members, weights, shortfalls
