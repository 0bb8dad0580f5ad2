namespace RtPlanner;

// A table whose factor the caller knows, as the Riccati recursion gives it. It has no M.
internal partial struct OutputTable
{
    /// <summary>For the caller to fill: the outputs at the optimum without constraints.</summary>
    public readonly Span<double> GivenFree => _free.First(Width);

    /// <summary>Like <see cref="Reset(int, int, int, int)"/>.</summary>
    /// <remarks>The responses are 0, or with the same sizes as before, as they were left. Most have the same zeros again.</remarks>
    public void ResetGiven(int variables, int outputs, int firstVariables, int firstOutputs)
    {
        bool isSame = IsGiven
            && (variables, Kernels.Padded(outputs), firstVariables, firstOutputs) == (Variables, Width, _firstVariables, Split);
        ResetCost(variables, outputs, firstVariables, firstOutputs);
        IsGiven = true;
        GivenFree.Clear();
        for (int j = 0; j < variables && !isSame; j++)
        {
            Response(j).Clear();
        }
    }

    /// <summary>
    /// For the caller to fill: how the outputs of a variable's half move with it, where the variables are such that x costs |x|²/2.
    /// </summary>
    public readonly Span<double> Response(int variable) =>
        variable < _firstVariables
            ? _whitened.Slice(variable * Width, Split)
            : _whitened.Slice((variable * Width) + Split, Width - Split);

    /// <summary>
    /// Stands in for <see cref="Factor"/> once those are filled, and the weights. False if the cost is not finite.
    /// </summary>
    public bool AcceptGiven(ref Budget budget)
    {
        ForgetRows();
        MeasureDiagonal(HalfOf(0));
        MeasureDiagonal(HalfOf(Split));
        (FreeCost, Ridge) = (CostOf(Free), 0);
        budget.Spend(10 + (Variables * Max(Split, Width - Split) / 24));
        return double.IsFinite(FreeCost + Kernels.Dot(Diagonal, Diagonal));
    }
}
