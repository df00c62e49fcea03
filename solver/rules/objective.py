"""What each profile minimises."""

from solver.model.options import Options
from solver.model.plan import Plan
from solver.model.situation import Situation
from solver.rules.changes import change_prices
from solver.rules.cost import Charge
from solver.rules.operating_cost import operating_charges
from solver.rules.report import Report
from solver.rules.review import Review


def objective(situation: Situation, plan: Plan, report: Report, options: Options) -> float:
    """The official total for ``challenge``.

    ``operations`` gives up the credits for cancelling and for cheaper aircraft, and pays for each change.
    """
    if options.profile == "challenge":
        return report.cost.total
    credits = sum(_chosen_credit(situation, charge) for charge in operating_charges(Review(situation, plan)))
    forgone = situation.instance.costs.weights.operating * credits
    return report.cost.total + forgone + change_prices(report.changes, options.prices)


def _chosen_credit(situation: Situation, charge: Charge) -> float:
    if charge.component == "operating_swap":
        return max(0.0, -charge.amount)
    if charge.component == "operating_decrease" and charge.flight is not None:
        is_imposed = situation.opening.standings[charge.flight].reference.aircraft is None
        return 0.0 if is_imposed else charge.amount
    return 0.0
