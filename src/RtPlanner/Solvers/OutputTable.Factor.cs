using System.Runtime.Intrinsics;

namespace RtPlanner;

// From the cost to the table.
internal partial struct OutputTable
{
    /// <summary>
    /// Builds the table. False if the cost is not convex, or not finite. It runs to its end whatever the budget.
    /// </summary>
    public bool Factor(ref Budget budget)
    {
        (FreeCost, Ridge) = (0, 0);
        bool convex = FactorHalf(new Half(0, _firstVariables, 0, Split), ref budget)
            && FactorHalf(new Half(_firstVariables, Variables - _firstVariables, Split, Width - Split), ref budget);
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
        for (int i = 0; i < m; i++)
        {
            var coefficients = Coefficients(half.FirstOutput + i).Slice(half.FirstVariable, n);
            for (int j = 0, place = Column(half, 0) + i; j < n; j++, place += Width)
            {
                _whitened[place] = coefficients[n - 1 - j];
            }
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
        (FreeCost, Ridge) = (FreeCost + (ridge * Kernels.Dot(gradient, gradient) / 2), Math.Max(Ridge, ridge));
        Tabulate(half);
        return true;
    }

    /// <summary>Fills the lower triangle of H and the gradient at u = 0. Returns the largest entry of either.</summary>
    private readonly double Differentiate(in Half half)
    {
        var (n, m, first) = (half.Variables, half.Outputs, half.FirstOutput);
        var pull = _scratch.First(m);
        ReadOnlySpan<double> weight = _weight.Slice(first, m);
        double scale = 0;
        for (int j = 0; j < n; j++)
        {
            var column = _whitened.Slice(Column(half, j), m);
            for (int i = 0; i < pull.Length; i += Kernels.Lanes)
            {
                (Vector256.Create(weight[i..]) * Vector256.Create<double>(column[i..]) * 2).CopyTo(pull[i..]);
            }

            AddCouplings(half, column, pull);
            for (int k = 0; k <= j; k++)
            {
                _hessian[(j * n) + k] = Kernels.Dot(pull, _whitened.Slice(Column(half, k), m));
            }

            scale = Math.Max(scale, _hessian[(j * n) + j]);
        }

        for (int i = 0; i < m; i++)
        {
            pull[i] = (2 * weight[i] * (_constant[first + i] - _target[first + i])) + _slope[first + i];
        }

        AddCouplings(half, _constant.Slice(first, m), pull);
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

    private readonly void Tabulate(in Half half)
    {
        var (m, first) = (half.Outputs, half.FirstOutput);
        var terms = _terms.First(half.Variables);
        var whitened = _whitened.Span;
        for (int i = 0; i < m; i++)
        {
            int count = 0;
            for (int j = 0, column = Column(half, 0); j < terms.Length; j++, column += Width)
            {
                if (whitened[column + i] is not 0 and var factor)
                {
                    terms[count++] = new Term(factor, column);
                }
            }

            var row = _table.Slice(((first + i) * Width) + first, m);
            Kernels.Combine(row, _scratch.Span, _whitened.Span, terms[..count]);
            _stiffness[first + i] = 0.5 / Math.Max(row[i], LeastEntry);
        }
    }

    /// <summary>Where a half's part of a variable's column of M starts, once it is transposed.</summary>
    private readonly int Column(in Half half, int variable) => ((half.FirstVariable + variable) * Width) + half.FirstOutput;
}
