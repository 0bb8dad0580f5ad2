using System.Runtime.CompilerServices;

namespace RtPlanner;

// From the multipliers to the outputs, or to a certificate.
internal partial struct ActiveSetQp
{
    private void UpdateOutputs(ref Budget budget)
    {
        int width = _table.Width, split = _table.Split, stride = _table.Stride, lows = 0, highs = 0;
        Span<Term> low = _terms.First(2 * Active.Count), high = _terms.Slice(2 * Active.Count, 2 * Active.Count);
        double pushes = 0;
        foreach (ref readonly var active in Active.Rows)
        {
            ref readonly var row = ref active.Row;
            pushes = Math.FusedMultiplyAdd(active.Multiplier, active.SquaredLength, pushes);
            (row.First < split ? ref low[lows++] : ref high[highs++]) = new Term(-active.Multiplier * row.A, row.First * stride);
            if (row.B != 0)
            {
                (row.Second < split ? ref low[lows++] : ref high[highs++]) =
                    new Term(-active.Multiplier * row.B, row.Second * stride);
            }
        }

        if (pushes > MostPlainPush)
        {
            Refine(ref budget);
            return;
        }

        if ((_moved & 1) != 0)
        {
            Kernels.Combine(_outputs.First(split), _table.Free, _table.Entries, low[..lows]);
        }

        if ((_moved & 2) != 0)
        {
            Kernels.Combine(_outputs.Slice(split, width - split), _table.Free[split..], _table.Entries, high[..highs]);
        }

        budget.Spend(2 + (Active.Count / 4) + ((((_moved & 1) * lows * split) + ((_moved >> 1) * highs * (width - split))) / 120));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int HalvesOf(in Row row, int split) => (row.First < split ? 1 : 2) | (row.Second < split ? 1 : 2);

    /// <summary>
    /// Works out the outputs and the cost by way of the displacement, and moves that until the active rows hold exactly.
    /// </summary>
    private void Refine(ref Budget budget)
    {
        var rows = Active.Rows;
        var displacement = _residual.First(_table.Variables);
        displacement.Clear();
        const double Residual = RowSet.Tolerance / 10;
        for (int round = 0; round == 0 || (round <= MostRefinements && Active.FindCorrection(Outputs, Residual)); round++)
        {
            for (int i = 0; i < rows.Length; i++)
            {
                double push = round == 0 ? rows[i].Multiplier : Max(Active.Direction[i], -rows[i].Multiplier);
                rows[i].Multiplier += round == 0 ? 0 : push;
                _table.Push(displacement, rows[i].Row, push);
            }

            _table.OutputsAt(displacement, _outputs.Span);
            budget.Spend(displacement.Length * (_table.Width + (16 * rows.Length)) / 100);
        }

        Cost = _table.FreeCost + (Kernels.Dot(displacement, displacement) / 2);
        foreach (ref readonly var active in rows)
        {
            Cost += active.Row.Softness * active.Multiplier * active.Multiplier / 2;
        }
    }

    /// <summary>
    /// Writes the Farkas certificate, and checks it against M and c, which the table's rounding has not touched. Without
    /// M, the given factor and the free optimum serve.
    /// </summary>
    private bool Certify(in Row row, ref Budget budget)
    {
        _certificateCount = 0;
        _certificate[_certificateCount++] = new ActiveRow(row, RowSet.Unlisted, 0, 1);
        for (int i = 0; i < Active.Count; i++)
        {
            if (Active.Direction[i] < 0 && Active.Rows[i].Row.Softness == 0)
            {
                _certificate[_certificateCount++] = Active.Rows[i] with { Multiplier = -Active.Direction[i] };
            }
        }

        var residual = _residual.First(_table.Variables);
        residual.Clear();
        double gap = 0, size = 0;
        foreach (var (part, multiplier) in Certificate)
        {
            if (_table.IsGiven)
            {
                _table.Push(residual, part, multiplier);
                size += multiplier * multiplier * _table.SquaredLength(part);
                gap += multiplier * part.Violation(_table.Free);
                continue;
            }

            Span<double> first = _table.Coefficients(part.First), second = _table.Coefficients(part.Second);
            Kernels.AddScaled(residual, multiplier * part.A, first);
            Kernels.AddScaled(residual, multiplier * part.B, second);
            size += multiplier * multiplier * ((part.A * part.A * Kernels.Dot(first, first))
                + (part.B * part.B * Kernels.Dot(second, second)));
            gap += multiplier * part.Violation(_table.Constants);
        }

        budget.Spend(_certificateCount * (2 + (residual.Length / 24)));
        return gap > RowSet.Tolerance / 2 && Kernels.Dot(residual, residual) <= CertificateShare * CertificateShare * size;
    }
}
