"""What HiGHS makes of a file that we wrote."""

import highspy


def _loaded(path):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    assert highs.readModel(str(path)) != highspy.HighsStatus.kError
    return highs


def highs_answer(path):
    """The optimum, or the name of another status."""
    highs = _loaded(path)
    highs.run()
    status = highs.getModelStatus().name
    return highs.getObjectiveValue() if status == "kOptimal" else status


def highs_reading(path):
    """The sense, the costs and constant, the columns, the two kinds of side, and the integers."""
    lp = _loaded(path).getLp()
    starts, rows, entries = lp.a_matrix_.start_, lp.a_matrix_.index_, lp.a_matrix_.value_
    return (
        "min" if lp.sense_ == highspy.ObjSense.kMinimize else "max",
        [*lp.col_cost_, lp.offset_],
        [{rows[k]: entries[k] for k in range(*starts[j : j + 2])} for j in range(lp.num_col_)],
        [*lp.col_lower_, *lp.row_lower_],
        [*lp.col_upper_, *lp.row_upper_],
        {j for j, kind in enumerate(lp.integrality_) if kind == highspy.HighsVarType.kInteger},
    )
