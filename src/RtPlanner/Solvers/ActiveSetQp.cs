namespace RtPlanner;

/// <summary>How a QP ended. With each of these its cost is a lower bound on the optimum.</summary>
internal enum QpStatus
{
    /// <summary>Every hard row holds, and the cost is the least.</summary>
    Optimal,

    /// <summary>The hard rows conflict, as the certificate shows.</summary>
    Infeasible,

    /// <summary>The cost has reached the cut-off.</summary>
    CutOff,

    /// <summary>The budget ended first.</summary>
    OutOfBudget,

    /// <summary>The active set is full, or rounding errors prevent an answer. Nothing is proved.</summary>
    Stalled,
}

/// <summary>
/// Minimises an <see cref="OutputTable"/>'s cost under <see cref="Row"/>s by a dual active-set method. The outputs are always y =
/// free − Σ multiplier·G·row, the optimum under the active rows alone. Each step adds the most violated row and drops those whose
/// multipliers fall to 0, so the cost only rises. For a warm start, add rows and solve again.
/// </summary>
internal partial struct ActiveSetQp
{
    /// <summary>
    /// A row counts as linearly dependent on the active ones if its orthogonal part is below this share of the squares that were
    /// summed to find it.
    /// </summary>
    private const double DependentShare = 1e-13;

    /// <summary>In such a row, a term below this share of those squares is rounding, and must not set a step.</summary>
    private const double NoiseShare = 1e-15;

    /// <summary>
    /// A certificate's rows must cancel to this share of their size, in the variables and free of the cost's scale.
    /// </summary>
    private const double CertificateShare = 1e-6;

    /// <summary>
    /// A solve takes at most this many steps for each row and output. It needs fewer than two, unless rounding makes it cycle.
    /// </summary>
    private const int StepsPerRow = 8;

    /// <summary>
    /// The most rounds of iterative refinement. Only a nearly singular cost needs any, and each gains several digits.
    /// </summary>
    private const int MostRefinements = 4;

    /// <summary>
    /// If the multipliers' effects on the outputs add up to more than this, the table's rounding errors approach the rows'
    /// tolerance.
    /// </summary>
    private const double MostPlainPush = 1e7;

    /// <summary>
    /// At a degenerate vertex, rounding can violate a row that the active ones imply. If the violation is below this, the solve
    /// continues with this tolerance, because a step would only follow the rounding errors.
    /// </summary>
    private const double LoosestTolerance = 9 * RowSet.Tolerance;

    public RowSet Rows;
    public ActiveSet Active;

    private readonly Block<double> _outputs, _residual;
    private readonly Block<Term> _terms;
    private readonly Block<short> _firstHints;
    private readonly Block<ActiveRow> _certificate;
    private OutputTable _table;
    private int _certificateCount;

    /// <summary>The halves of the table whose outputs are out of date: bit 0 for the first, and bit 1 for the second.</summary>
    private int _moved;
    private double _tolerance;

    /// <param name="arena">Its memory.</param>
    /// <param name="maxOutputs">As the table's.</param>
    /// <param name="maxRows">The most rows that are soft or have two outputs; the others take no room.</param>
    /// <param name="maxActive">The variables, plus the most soft rows that are violated at once.</param>
    public ActiveSetQp(ref Arena arena, int maxOutputs, int maxRows, int maxActive)
    {
        Rows = new RowSet(ref arena, maxOutputs, maxRows);
        Active = new ActiveSet(ref arena, maxActive);
        _outputs = arena.Take<double>(Kernels.Padded(maxOutputs) + Kernels.Lanes);
        _residual = arena.Take<double>(maxOutputs);
        _terms = arena.Take<Term>(4 * maxActive);
        _firstHints = arena.Take<short>(Kernels.Padded(maxOutputs));
        _certificate = arena.Take<ActiveRow>(maxActive + 1);
    }

    /// <summary>With the penalties of the soft rows.</summary>
    public double Cost { get; private set; }

    /// <summary>The rows added and dropped since <see cref="Start"/>.</summary>
    public long Pivots { get; private set; }

    public readonly ReadOnlySpan<double> Outputs => _outputs.First(_table.Width);

    /// <summary>
    /// After <see cref="QpStatus.Infeasible"/>: hard rows whose sum, by these multipliers, reads 0 ≤ a negative number.
    /// </summary>
    public readonly ReadOnlySpan<ActiveRow> Certificate => _certificate.First(_certificateCount);

    /// <summary>Starts at the free optimum of a factored table, with no rows.</summary>
    public void Start(in OutputTable table)
    {
        (_table, Cost, Active.Count, Pivots, _certificateCount) = (table, table.FreeCost, 0, 0, 0);
        Rows.Clear(table.Width);
        table.Free.CopyTo(_outputs.Span);
    }

    /// <summary>False if there is no room for it.</summary>
    public bool Add(in Row row) => Rows.Add(row);

    /// <summary>Adds those of some rows that have none of some tags, and no softness unless that is wanted.</summary>
    public bool Add(ReadOnlySpan<Row> rows, int waivedTags, bool withSoft)
    {
        bool fits = true;
        foreach (ref readonly var row in rows)
        {
            if ((row.Tag & waivedTags) == 0 && (withSoft || row.Softness == 0))
            {
                fits &= Rows.Add(row);
            }
        }

        return fits;
    }

    /// <summary>
    /// Goes back to the rows at their <see cref="RowSet.Mark"/>, with none active. <see cref="Resume"/> must follow.
    /// </summary>
    public void Rewind()
    {
        ReleaseAll();
        Rows.Rewind();
    }

    /// <summary>
    /// Goes on from a saved optimum, once its rows have been added in the same order and its active set read back.
    /// </summary>
    public void Resume(double cost, ref Budget budget)
    {
        (Cost, _moved) = (cost, 3);
        foreach (ref readonly var active in Active.Rows)
        {
            Hold(active);
        }

        UpdateOutputs(ref budget);
        Rows.AllHold = true;
    }

    /// <summary>Solves with the rows added so far. Only after an optimum may more be added; otherwise start again.</summary>
    public QpStatus Solve(double cutOff, ref Budget budget) => Solve(cutOff, default, ref budget);

    /// <summary>The same, with a guess of the rows that are active at the optimum.</summary>
    public QpStatus Solve(double cutOff, ReadOnlySpan<RowHint> hints, ref Budget budget)
    {
        long refinedAt = Pivots;
        _tolerance = RowSet.Tolerance;
        for (int steps = StepsPerRow * (Rows.Count + _table.Width); Cost < cutOff; steps--)
        {
            if (budget.Exhausted)
            {
                return QpStatus.OutOfBudget;
            }

            if (Rows.AllHold || !Rows.FindWorst(Outputs, _table, _tolerance, out var row, out int place, ref budget))
            {
                if (Pivots == refinedAt || !Active.FindCorrection(Outputs, RowSet.Tolerance))
                {
                    Rows.AllHold = true;
                    return QpStatus.Optimal;
                }

                Refine(ref budget);
                refinedAt = Pivots;
                continue;
            }

            bool isAdopted = hints.Length >= LeastNewHints && Adopt(hints, ref budget);
            hints = default;
            if (isAdopted)
            {
                continue;
            }

            var status = steps > 0 ? Enter(row, place, cutOff, ref budget) : QpStatus.Stalled;
            if (status != QpStatus.Optimal)
            {
                return status;
            }

            UpdateOutputs(ref budget);
        }

        return QpStatus.CutOff;
    }

    /// <summary>Raises a violated row's multiplier until the row holds. Each round but the last drops an active row.</summary>
    private QpStatus Enter(in Row row, int place, double cutOff, ref Budget budget)
    {
        _table.Tabulate(row, ref budget);
        _moved = HalvesOf(row, _table.Split);
        double violation = row.Violation(Outputs), length = _table.SquaredLength(row) + row.Softness, multiplier = 0;
        while (budget.Spend(4 + (7 * Active.Count / 8) + (Active.Count * Active.Count / 100)))
        {
            Pivots++;
            double pivot = length - Active.Project(row, _table);
            var rows = Active.Rows;
            var direction = Active.Direction;
            double squares = length, yielding = row.Softness;
            int moved = 0, split = _table.Split;
            direction = direction[..rows.Length];
            for (int i = 0; i < rows.Length; i++)
            {
                if (direction[i] * direction[i] is not 0 and var square)
                {
                    ref readonly var active = ref rows[i];
                    squares = Math.FusedMultiplyAdd(square, active.SquaredLength, squares);
                    yielding = Math.FusedMultiplyAdd(square, active.Row.Softness, yielding);
                    moved |= HalvesOf(active.Row, split);
                }
            }

            _moved |= moved;

            // The soft rows' share of the pivot is summed separately, where there is no cancellation.
            pivot = Max(pivot, yielding);
            bool dependent = row.Softness == 0 && pivot <= DependentShare * squares && yielding <= NoiseShare * squares;
            if (dependent && multiplier == 0 && violation < LoosestTolerance)
            {
                _tolerance = LoosestTolerance;
                return QpStatus.Optimal;
            }

            (pivot, double step, double noise) = dependent
                ? (0.0, double.PositiveInfinity, NoiseShare * squares) : (pivot, violation / pivot, 0.0);
            int leaving = FindLeaving(ref step, noise);
            if (double.IsPositiveInfinity(step))
            {
                return Certify(row, ref budget) ? QpStatus.Infeasible : QpStatus.Stalled;
            }

            for (int i = 0; i < rows.Length; i++)
            {
                rows[i].Multiplier = Max(Math.FusedMultiplyAdd(-step, direction[i], rows[i].Multiplier), 0);
            }

            Cost += step * (violation - (step * pivot / 2));
            (multiplier, violation) = (multiplier + step, violation - (step * pivot));
            if (Cost >= cutOff)
            {
                return QpStatus.CutOff;
            }

            if (leaving >= 0)
            {
                Drop(leaving, ref budget);
                continue;
            }

            if (Active.IsFull)
            {
                return QpStatus.Stalled;
            }

            var entering = new ActiveRow(row, place, length, multiplier);
            Active.Append(entering, pivot);
            Hold(entering);
            return QpStatus.Optimal;
        }

        return QpStatus.OutOfBudget;
    }

    /// <summary>Shortens the step to where the first multiplier reaches 0. Returns that row, or −1.</summary>
    private readonly int FindLeaving(ref double step, double noise)
    {
        var rows = Active.Rows;
        var direction = Active.Direction[..rows.Length];
        int leaving = -1;
        for (int i = 0; i < rows.Length; i++)
        {
            double fall = direction[i];
            if (rows[i].Multiplier < step * fall && fall * fall * rows[i].SquaredLength > noise)
            {
                (step, leaving) = (rows[i].Multiplier / fall, i);
            }
        }

        return leaving;
    }

    private void Drop(int index, ref Budget budget)
    {
        budget.Spend(1 + ((Active.Count - 1 - index) * (Active.Count + 16) / 24));
        Release(Active.Rows[index]);
        Active.Remove(index);
    }

    private void ReleaseAll()
    {
        foreach (ref readonly var active in Active.Rows)
        {
            Release(active);
        }

        Active.Count = 0;
    }

    private readonly void Hold(in ActiveRow active)
    {
        if (active.Row.Softness > 0)
        {
            Rows.Mute(active.Place);
        }
    }

    private readonly void Release(in ActiveRow active)
    {
        if (active.Row.Softness > 0)
        {
            Rows.Unmute(active.Place, active.SquaredLength);
        }
    }
}
