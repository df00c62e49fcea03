from solver.rules import check


def broken(instance, plan, rules="roadef"):
    """Each rule that the plan breaks, with the official report that it fills."""
    return {violation.rule: violation.report for violation in check(instance, plan, rules).violations}
