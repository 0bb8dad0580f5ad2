using System.Runtime.Intrinsics;

namespace RtPlanner;

// From the cost to the table.
internal partial struct OutputTable
{
    /// <summary>
    /// Factors the cost. False if the cost is not convex, or not finite. It runs to its end whatever the budget.
    /// </summary>
    public bool Factor(ref Budget budget)
    {
        (FreeCost, Ridge) = (0, 0);
        ForgetRows();
        bool convex = FactorHalf(HalfOf(0), ref budget) && FactorHalf(HalfOf(Split), ref budget);
        FreeCost += CostOf(Free);
        return convex && double.IsFinite(FreeCost);
    }

    /// <summary>
    /// With H = L·Lᵀ and Z = L⁻¹·Mᵀ, the table is Zᵀ·Z and the free optimum is c − Zᵀ·L⁻¹·gradient. The variables are taken last
    /// to first: an output seldom depends on later inputs, and in this order Z keeps those zeros, which are half of it.
    /// </summary>
    private bool FactorHalf(in Half half, ref Budget budget)
    {
        var (n, m) = (half.Variables, half.Outputs);
        budget.Spend(FactorWork(n, m));
        for (int j = 0; j < n; j++)
        {
            Kernels.Gather(_whitened.Slice(Column(half, j), m), _matrix.Span[(MatrixRow(half, 0) + n - 1 - j)..], Variables);
        }

        double scale = Differentiate(half), ridge = 0;
        if (!Cholesky.Factor(_hessian.First(n * n), n, FlatPivot))
        {
            ridge = scale > 0 ? RidgeShare * scale : BareRidge;
            Differentiate(half);
            for (int j = 0; j < n; j++)
            {
                _hessian[(j * n) + j] += ridge;
            }

            if (!Cholesky.Factor(_hessian.First(n * n), n, 0))
            {
                return false;
            }
        }

        Whiten(half);
        var gradient = _gradient.First(n);
        Cholesky.SolveLower(_hessian.Span, gradient);
        for (int j = 0; j < n; j++)
        {
            _terms[j] = new Term(-gradient[j], Column(half, j));
        }

        Kernels.Combine(_free.Slice(half.FirstOutput, m), _constant.Slice(half.FirstOutput, m), _whitened.Span, _terms.First(n));
        Cholesky.SolveUpper(_hessian.Span, gradient);
        (FreeCost, Ridge) = (FreeCost + (ridge * Kernels.Dot(gradient, gradient) / 2), Max(Ridge, ridge));
        MeasureDiagonal(half);
        return true;
    }

    /// <summary>Fills the lower triangle of H and the gradient at u = 0. Returns the largest entry of either.</summary>
    private readonly double Differentiate(in Half half)
    {
        var (n, m, first) = (half.Variables, half.Outputs, half.FirstOutput);
        Span<double> pull = _scratch.First(m), sums = _scratch.Slice(m, Kernels.Padded(n)), hessian = _hessian.First(n * n);
        ReadOnlySpan<double> weights = _weight.Slice(first, m), constants = _constant.Slice(first, m);
        ReadOnlySpan<double> targets = _target.Slice(first, m), slopes = _slope.Slice(first, m);
        var terms = _terms.Span;
        var weighed = _weighed.First(m);
        int count = 0;
        for (int i = 0; i < weighed.Length; i++)
        {
            weighed[count] = i;
            count += weights[i] != 0 ? 1 : 0;
        }

        double scale = 0;
        for (int j = 0; j < n; j++)
        {
            // A row of H is a sum of the rows of M that have a weight and depend on its variable.
            var column = _whitened.Slice(Column(half, j), m);
            int used = 0, start = MatrixRow(half, 0), stride = Variables;
            foreach (int i in weighed[..count])
            {
                terms[used] = new Term(2 * weights[i] * column[i], start + (i * stride));
                used += column[i] != 0 ? 1 : 0;
            }

            foreach (var (a, b, weight) in _couplings.First(_couplingCount))
            {
                if ((uint)(a - first) < (uint)m)
                {
                    terms[used++] = new Term(weight * column[b - first], MatrixRow(half, a - first));
                    terms[used++] = new Term(weight * column[a - first], MatrixRow(half, b - first));
                }
            }

            sums.Clear();
            Kernels.Combine(sums, sums, _matrix.Span, terms[..used]);
            for (int k = 0; k <= j; k++)
            {
                hessian[(j * n) + k] = sums[n - 1 - k];
            }

            scale = Math.Max(scale, hessian[(j * n) + j]);
        }

        for (int i = 0; i < pull.Length; i++)
        {
            pull[i] = (2 * weights[i] * (constants[i] - targets[i])) + slopes[i];
        }

        AddCouplings(half, constants, pull);
        for (int j = 0; j < n; j++)
        {
            _gradient[j] = Kernels.Dot(pull, _whitened.Slice(Column(half, j), m));
            scale = Math.Max(scale, Math.Abs(_gradient[j]));
        }

        return scale;
    }

    private readonly void AddCouplings(in Half half, ReadOnlySpan<double> y, Span<double> pull)
    {
        foreach (var (first, second, weight) in _couplings.First(_couplingCount))
        {
            if ((uint)(first - half.FirstOutput) < (uint)half.Outputs)
            {
                pull[first - half.FirstOutput] += weight * y[second - half.FirstOutput];
                pull[second - half.FirstOutput] += weight * y[first - half.FirstOutput];
            }
        }
    }

    /// <summary>Turns Mᵀ into Z by forward substitution, on whole rows.</summary>
    private readonly void Whiten(in Half half)
    {
        var (n, m) = (half.Variables, half.Outputs);
        _scratch.First(m).Clear();
        for (int j = 0; j < n; j++)
        {
            double inverse = 1 / _hessian[(j * n) + j];
            for (int k = 0; k <= j; k++)
            {
                _terms[k] = new Term(k < j ? -_hessian[(j * n) + k] * inverse : inverse, Column(half, k));
            }

            Kernels.Combine(_whitened.Slice(Column(half, j), m), _scratch.Span, _whitened.Span, _terms.First(j + 1));
        }
    }

    private readonly void ForgetRows()
    {
        _isTabulated.First(Width).Clear();
        _singles.First(Width).Fill((-1, 0));
    }

    private readonly void MeasureDiagonal(in Half half)
    {
        Span<double> diagonal = _diagonal.Slice(half.FirstOutput, half.Outputs);
        Span<double> stiffness = _stiffness.Slice(half.FirstOutput, half.Outputs);
        Kernels.SumSquares(diagonal, half.Variables == 0 ? default : _whitened.Span[Column(half, 0)..], half.Variables, Width);
        for (int i = 0; i < diagonal.Length; i += Kernels.Lanes)
        {
            (Vector256.Create(0.5) / Vector256.MaxNative(Vector256.Create<double>(diagonal[i..]), Vector256.Create(LeastEntry)))
                .CopyTo(stiffness[i..]);
        }
    }

    private readonly void Tabulate(int output, ref Budget budget)
    {
        var half = HalfOf(output);
        var terms = _terms.First(half.Variables);
        var whitened = _whitened.Span;
        int count = 0;
        for (int j = 0, column = Column(half, 0); j < terms.Length; j++, column += Width)
        {
            if (whitened[column + output - half.FirstOutput] is not 0 and var factor)
            {
                terms[count++] = new Term(factor, column);
            }
        }

        var row = _table.Slice(output * Stride, Stride);
        row.Clear();
        row = row[..half.Outputs];
        Kernels.Combine(row, row, whitened, terms[..count]);
        _isTabulated[output] = true;
        budget.Spend(3 + (count * half.Outputs / 120));
    }

    /// <summary>An entry of G within one half, summed in the order in which its row would be.</summary>
    public readonly double Entry(int output, int other)
    {
        ref var single = ref _singles[output];
        if (single.Other != other)
        {
            var half = HalfOf(output);
            var (whitened, width, sum) = (_whitened, Width, 0.0);
            for (int row = half.FirstVariable * width, end = row + (half.Variables * width); row < end; row += width)
            {
                sum = Math.FusedMultiplyAdd(whitened[row + output], whitened[row + other], sum);
            }

            single = (other, sum);
        }

        return single.Entry;
    }

    private readonly Half HalfOf(int output) =>
        output < Split
            ? new Half(0, _firstVariables, 0, Split)
            : new Half(_firstVariables, Variables - _firstVariables, Split, Width - Split);

    /// <summary>Where a half's part of the row of M starts, for an output that is counted from the half's first.</summary>
    private readonly int MatrixRow(in Half half, int output) => ((half.FirstOutput + output) * Variables) + half.FirstVariable;

    /// <summary>Where a half's part of a variable's column of M starts, once it is transposed.</summary>
    private readonly int Column(in Half half, int variable) => ((half.FirstVariable + variable) * Width) + half.FirstOutput;
}
