namespace RtPlanner;

/// <summary>An active constraint of the QP.</summary>
internal struct ActiveRow(in Row row, int place, double squaredLength, double multiplier)
{
    public readonly Row Row = row;

    /// <summary>Its place in the <see cref="RowSet"/>'s list.</summary>
    public readonly int Place = place;

    /// <summary>Its diagonal entry of the Gram matrix.</summary>
    public readonly double SquaredLength = squaredLength;

    /// <summary>Its Lagrange multiplier, which is not negative.</summary>
    public double Multiplier = multiplier;

    public readonly void Deconstruct(out Row row, out double multiplier) => (row, multiplier) = (Row, Multiplier);
}

/// <summary>
/// The active rows, and their Gram matrix K = L·D·Lᵀ with the softnesses on its diagonal. L is packed by rows, and its
/// diagonal of ones holds 1/D instead. Adding or removing a row takes O(n²).
/// </summary>
internal struct ActiveSet(ref Arena arena, int capacity)
{
    private readonly Block<ActiveRow> _rows = arena.Take<ActiveRow>(capacity);
    private readonly Block<double> _factor = arena.Take<double>(PackedTriangle.Size(capacity + 1));
    private readonly Block<double> _direction = arena.Take<double>(capacity);
    private readonly Block<double> _scratch = arena.Take<double>(capacity);

    /// <summary>Set it only to read back <see cref="Rows"/> and <see cref="Factor"/> as they were saved, or to 0.</summary>
    public int Count { get; set; }

    public readonly bool IsFull => Count == _rows.Length;

    public readonly Span<ActiveRow> Rows => _rows.First(Count);

    public readonly Span<double> Factor => _factor.First(PackedTriangle.Size(Count));

    /// <summary>After <see cref="Project"/>: z = K⁻¹·k, by how much each multiplier falls as the new row's rises by 1.</summary>
    public readonly ReadOnlySpan<double> Direction => _direction.First(Count);

    /// <summary>
    /// Splits a row into its part along the active rows and the rest. With k its inner products with them, it returns kᵀ·K⁻¹·k,
    /// and leaves the next row of L in place for <see cref="Append"/>.
    /// </summary>
    public readonly double Project(in Row row, in OutputTable table)
    {
        var rows = Rows;
        var products = _scratch.First(rows.Length);
        var first = table.RowOf(row.First);
        var (a, b) = (row.A, row.B);
        for (int i = 0; i < products.Length && i < rows.Length; i++)
        {
            ref readonly var other = ref rows[i].Row;
            products[i] = a * Math.FusedMultiplyAdd(other.A, first[other.First], other.B * first[other.Second]);
        }

        var second = table.RowOf(row.Second);
        for (int i = 0; b != 0 && i < products.Length && i < rows.Length; i++)
        {
            ref readonly var other = ref rows[i].Row;
            products[i] = Math.FusedMultiplyAdd(
                b, Math.FusedMultiplyAdd(other.A, second[other.First], other.B * second[other.Second]), products[i]);
        }

        return Substitute(products);
    }

    /// <summary>
    /// One step of iterative refinement. If rounding has left y with a residual above <paramref name="tolerance"/> on an active
    /// row, puts the correction of the multipliers into <see cref="Direction"/> and returns true.
    /// </summary>
    public readonly bool FindCorrection(ReadOnlySpan<double> y, double tolerance)
    {
        var rows = Rows;
        var residuals = _scratch.First(rows.Length);
        double most = 0;
        for (int i = 0; i < rows.Length; i++)
        {
            residuals[i] = Math.FusedMultiplyAdd(-rows[i].Row.Softness, rows[i].Multiplier, rows[i].Row.Violation(y));
            most = Max(most, Math.Abs(residuals[i]));
        }

        return most > tolerance && Substitute(residuals) > 0;
    }

    /// <summary>
    /// Sets the multipliers at which every row holds with equality, whatever their signs. Returns twice the rise in cost over that
    /// of the <paramref name="free"/> optimum.
    /// </summary>
    public readonly double SetMultipliers(ReadOnlySpan<double> free)
    {
        var rows = Rows;
        var violations = _scratch.First(rows.Length);
        for (int i = 0; i < rows.Length; i++)
        {
            violations[i] = rows[i].Row.Violation(free);
        }

        double rise = Substitute(violations);
        var direction = Direction[..rows.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i].Multiplier = direction[i];
        }

        return rise;
    }

    /// <summary>Adds the row that was last projected. The pivot is the squared length of its part across the others.</summary>
    public void Append(in ActiveRow row, double pivot)
    {
        _factor[PackedTriangle.Size(Count) + Count] = 1 / pivot;
        _rows[Count++] = row;
    }

    /// <summary>
    /// The rows after it move up, and their block of the factor takes the lost column as an update of rank one.
    /// </summary>
    public void Remove(int index)
    {
        var rows = Rows;
        var factor = Factor;
        Span<double> lost = _scratch.First(Count), gain = _direction.First(Count);
        double weight = 1 / factor[PackedTriangle.Size(index) + index];
        for (int i = index + 1; i < rows.Length; i++)
        {
            Span<double> from = factor.Slice(PackedTriangle.Size(i), i + 1), to = factor.Slice(PackedTriangle.Size(i - 1), i);
            from[..index].CopyTo(to);
            double rest = from[index];
            for (int j = index + 1; j < i; j++)
            {
                rest = Math.FusedMultiplyAdd(-lost[j], from[j], rest);
                to[j - 1] = Math.FusedMultiplyAdd(gain[j], rest, from[j]);
            }

            double shrink = 1 / Math.FusedMultiplyAdd(weight * rest, rest * from[i], 1);
            to[i - 1] = from[i] * shrink;
            (lost[i], gain[i]) = (rest, weight * rest * to[i - 1]);
            weight *= shrink;
            rows[i - 1] = rows[i];
        }

        Count--;
    }

    /// <summary>Sets the direction to K⁻¹·k, and returns kᵀ·K⁻¹·k. It overwrites k.</summary>
    private readonly double Substitute(Span<double> k)
    {
        Span<double> factor = _factor.Span, direction = _direction.First(k.Length);
        Span<double> next = factor.Slice(PackedTriangle.Size(k.Length), k.Length);
        PackedTriangle.SolveLower(factor, k);
        double along = 0;
        for (int i = 0, diagonal = 0; i < k.Length; diagonal += ++i + 1)
        {
            double entry = next[i] = direction[i] = k[i] * factor[diagonal];
            along = Math.FusedMultiplyAdd(k[i], entry, along);
        }

        PackedTriangle.SolveUpper(factor, direction);
        return along;
    }
}
