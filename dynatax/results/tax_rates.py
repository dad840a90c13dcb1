"""King and Fullerton's effective tax rates on investment, in the two steady states."""

import pandas as pd

from dynatax.engine.record import BASE_YEAR, LONG_RUN
from dynatax.results.solved import Solved


def effective_tax_rates(solved: Solved) -> pd.DataFrame:
    saver = solved.par.saver_return - solved.par.inflation
    tables = []
    for case, row in (("baseline", BASE_YEAR), ("reform", LONG_RUN)):
        required = solved.detail["required_return"][row]
        wedge = required - saver
        premium = solved.par.equity_premium / (1 + solved.record.by_sector["debt_equity"][row])
        columns = {
            "sector": solved.economy.sectors,
            "case": case,
            "required_return": required,
            "saver_return": saver,
            "wedge": wedge,
            "marginal_effective_rate": wedge / required,
            "wedge_over_saver_return": wedge / saver,
            "rate_net_of_premium": (wedge - premium) / required,
        }
        tables.append(pd.DataFrame(columns))
    return pd.concat(tables, ignore_index=True)
