"""From a request to a result: limits, the schedule, cores, evidence and answers."""
