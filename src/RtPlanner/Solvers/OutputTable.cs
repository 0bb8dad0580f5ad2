using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace RtPlanner;

/// <summary>
/// A quadratic cost over outputs y = M·u + c of the variables u: Σ weight·(y − target)² + Σ slope·y + Σ coupling·y·y′.
/// With H its Hessian in u, <see cref="Factor"/> finds the optimum without constraints and the diagonal of G = M·H⁻¹·Mᵀ. A push
/// λ on output i moves y by −λ·G[i]. Few outputs are ever pushed, so a row of G is worked out when it is first needed.
/// </summary>
internal partial struct OutputTable
{
    /// <summary>A Cholesky pivot below this share of its diagonal entry shows that the cost is only semi-definite.</summary>
    private const double FlatPivot = 1e-8;

    /// <summary>
    /// What is then added to H's diagonal, as a share of the largest entry of H or the gradient. It picks the least u among equal
    /// optima. With a tenth of it, 1 in 4,000 degenerate problems ran out of digits.
    /// </summary>
    private const double RidgeShare = 1e-6;

    /// <summary>The ridge of a half with no cost at all, where its size changes nothing within that half.</summary>
    private const double BareRidge = 1e-8;

    /// <summary>Stands for the diagonal entry of an output that no variable moves.</summary>
    public const double LeastEntry = 1e-30;

    private readonly Block<double> _matrix, _constant, _weight, _target, _slope;
    private readonly Block<double> _whitened, _hessian, _gradient, _scratch, _table, _free, _diagonal, _stiffness;
    private readonly Block<bool> _isTabulated;
    private readonly Block<int> _weighed;

    // By output, the last entry of its row of G that was worked out singly.
    private readonly Block<(int Other, double Entry)> _singles;
    private readonly Block<Coupling> _couplings;
    private readonly Block<Term> _terms;
    private int _couplingCount, _firstVariables;

    /// <param name="arena">Its memory.</param>
    /// <param name="maxVariables">The most variables.</param>
    /// <param name="maxOutputs">The most outputs.</param>
    /// <param name="maxCouplings">The most couplings.</param>
    /// <param name="isAlwaysGiven">Whether its factor is always given, so that it needs no room for M.</param>
    /// <param name="isAlwaysSplit">Whether it always has two equal halves, so that it needs half the room for G.</param>
    public OutputTable(
        ref Arena arena, int maxVariables, int maxOutputs, int maxCouplings = 0, bool isAlwaysGiven = false,
        bool isAlwaysSplit = false)
    {
        int width = Kernels.Padded(maxOutputs);
        _matrix = arena.Take<double>(isAlwaysGiven ? 0 : (width * maxVariables) + Kernels.Lanes);
        _whitened = arena.Take<double>(width * maxVariables);
        _table = arena.Take<double>(width * ((isAlwaysSplit ? width / 2 : width) + Kernels.Lanes));
        _hessian = arena.Take<double>(maxVariables * maxVariables);
        _gradient = arena.Take<double>(maxVariables);
        _terms = arena.Take<Term>(width + maxVariables + (2 * maxCouplings));
        _weighed = arena.Take<int>(width);
        _couplings = arena.Take<Coupling>(maxCouplings);
        (_constant, _weight, _target) = (arena.Take<double>(width), arena.Take<double>(width), arena.Take<double>(width));
        (_slope, _scratch) = (arena.Take<double>(width), arena.Take<double>(2 * Max(width, maxVariables + Kernels.Lanes)));
        (_free, _diagonal, _stiffness) = (arena.Take<double>(width), arena.Take<double>(width), arena.Take<double>(width));
        (_isTabulated, _singles) = (arena.Take<bool>(width), arena.Take<(int, double)>(width));
    }

    /// <summary>Whether the factor is the caller's.</summary>
    public bool IsGiven { get; private set; }

    public int Variables { get; private set; }

    /// <summary>The number of outputs, rounded up to whole vectors with outputs that are always 0.</summary>
    public int Width { get; private set; }

    /// <summary>The outputs before this one and those from it on share no variable and no coupling.</summary>
    public int Split { get; private set; }

    /// <summary>The cost at <see cref="Free"/>, with the ridge's share.</summary>
    public double FreeCost { get; private set; }

    /// <summary>0, unless the cost is only semi-definite: then the solver's cost has up to Ridge·|u|²/2 more.</summary>
    public double Ridge { get; private set; }

    /// <summary>The outputs at the optimum without constraints.</summary>
    public readonly ReadOnlySpan<double> Free => _free.First(Width);

    /// <summary>G[i, i].</summary>
    public readonly ReadOnlySpan<double> Diagonal => _diagonal.First(Width);

    /// <summary>1/(2·G[i, i]): moving output i by v from the optimum costs at least this times v².</summary>
    public readonly ReadOnlySpan<double> Stiffness => _stiffness.First(Width);

    /// <summary>
    /// G, by rows of <see cref="Stride"/> entries, of which only those that were tabulated hold anything. A row has the entries of
    /// its own half, and then a 0 that stands for all those of the other.
    /// </summary>
    public readonly ReadOnlySpan<double> Entries => _table.First(Width * Stride);

    public readonly int Stride => Max(Split, Width - Split) + Kernels.Lanes;

    public readonly ReadOnlySpan<double> Constants => _constant.First(Width);

    /// <summary>The units that filling and factoring one half takes.</summary>
    public static long FactorWork(int variables, int outputs) =>
        (long)variables * (outputs + variables) * (variables + 28) / 240;

    /// <summary>The most units that tabulating all rows of one half takes.</summary>
    public static long TabulationWork(int variables, int outputs) => outputs * (3 + ((long)variables * outputs / 120));

    /// <summary>Starts a problem in which M, c and the cost are all 0.</summary>
    public void Reset(int variables, int outputs) => Reset(variables, outputs, variables, Kernels.Padded(outputs));

    /// <summary>
    /// The same, for a problem of two independent halves, which takes a quarter of the work: the first outputs, a multiple
    /// of four, depend on the first variables alone, and the others on the rest.
    /// </summary>
    public void Reset(int variables, int outputs, int firstVariables, int firstOutputs)
    {
        ResetCost(variables, outputs, firstVariables, firstOutputs);
        IsGiven = false;
        _matrix.First(Width * variables).Clear();
    }

    private void ResetCost(int variables, int outputs, int firstVariables, int firstOutputs)
    {
        int width = Kernels.Padded(outputs);
        (Variables, Width, _firstVariables, Split, _couplingCount) = (variables, width, firstVariables, firstOutputs, 0);
        _constant.First(width).Clear();
        _weight.First(width).Clear();
        _target.First(width).Clear();
        _slope.First(width).Clear();
    }

    /// <summary>An output's row of M.</summary>
    public readonly Span<double> Coefficients(int output) => _matrix.Slice(output * Variables, Variables);

    /// <summary>An output's entry of c.</summary>
    public readonly ref double Constant(int output) => ref _constant[output];

    /// <summary>Adds factor·y[source], as it is defined so far, to the definition of an output.</summary>
    public readonly void Add(int output, double factor, int source)
    {
        var (first, count) = output < Split ? (0, _firstVariables) : (_firstVariables, Variables - _firstVariables);
        Kernels.AddScaled(
            _matrix.Slice((output * Variables) + first, count), factor, _matrix.Slice((source * Variables) + first, count));
        _constant[output] += factor * _constant[source];
    }

    /// <summary>Sets the term weight·(y − target)² of an output.</summary>
    public readonly void Weigh(int output, double weight, double target = 0) =>
        (_weight[output], _target[output]) = (weight, target);

    /// <summary>What <see cref="Weigh"/> has set.</summary>
    public readonly (double Weight, double Target) CostAt(int output) => (_weight[output], _target[output]);

    /// <summary>Sets the term slope·y of an output.</summary>
    public readonly void Tilt(int output, double slope) => _slope[output] = slope;

    /// <summary>Adds the term weight·y[first]·y[second].</summary>
    public void Couple(int first, int second, double weight) =>
        _couplings[_couplingCount++] = new Coupling(first, second, weight);

    /// <summary>Works out the rows of G that a push on a row needs.</summary>
    public readonly void Tabulate(in Row row, ref Budget budget)
    {
        if (!_isTabulated[row.First])
        {
            Tabulate(row.First, ref budget);
        }

        if (row.B != 0 && !_isTabulated[row.Second])
        {
            Tabulate(row.Second, ref budget);
        }
    }

    public readonly void TabulateAll(ref Budget budget)
    {
        for (int output = 0; output < Width; output++)
        {
            Tabulate(output, ref budget);
        }
    }

    /// <summary>A row's inner product with itself in the metric H⁻¹.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double SquaredLength(in Row row)
    {
        if (row.B == 0)
        {
            return row.A * (row.A * _diagonal[row.First]);
        }

        double mixed = row.First < Split != row.Second < Split ? 0 : Entry(row.First, row.Second);
        return Math.FusedMultiplyAdd(row.B, Math.FusedMultiplyAdd(row.A, mixed, row.B * _diagonal[row.Second]),
            row.A * Math.FusedMultiplyAdd(row.A, _diagonal[row.First], row.B * mixed));
    }

    /// <summary>An output's row of G, which must have been tabulated.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly TableRow RowOf(int output) =>
        output < Split
            ? new TableRow(_table.Slice(output * Stride, Split + 1), 0)
            : new TableRow(_table.Slice(output * Stride, Width - Split + 1), Split);

    /// <summary>
    /// Adds a row's effect to a displacement x from the free optimum, in coordinates in which x costs |x|²/2. Computing the
    /// outputs from x with <see cref="OutputsAt"/> is slower than using the table, but loses only half as many digits.
    /// </summary>
    public readonly void Push(Span<double> displacement, in Row row, double multiplier)
    {
        Push(displacement, row.First, multiplier * row.A);
        Push(displacement, row.Second, multiplier * row.B);
    }

    public readonly void OutputsAt(ReadOnlySpan<double> displacement, Span<double> y)
    {
        foreach (var half in (ReadOnlySpan<Half>)[HalfOf(0), HalfOf(Split)])
        {
            for (int j = 0; j < half.Variables; j++)
            {
                _terms[j] = new Term(displacement[half.FirstVariable + j], Column(half, j));
            }

            Kernels.Combine(
                y.Slice(half.FirstOutput, half.Outputs), Free[half.FirstOutput..], _whitened.Span, _terms.First(half.Variables));
        }
    }

    /// <summary>The cost of any outputs, as stated: without the ridge, and without soft rows.</summary>
    public readonly double CostOf(ReadOnlySpan<double> y)
    {
        ReadOnlySpan<double> weights = _weight.First(Width), targets = _target.First(Width), slopes = _slope.First(Width);
        var lanes = Vector256<double>.Zero;
        for (int i = 0; i < Width; i += Kernels.Lanes)
        {
            Vector256<double> value = Vector256.Create(y[i..]), miss = value - Vector256.Create(targets[i..]);
            lanes += (Vector256.Create(weights[i..]) * miss * miss) + (Vector256.Create(slopes[i..]) * value);
        }

        double cost = Kernels.Sum(lanes);
        foreach (var (first, second, weight) in _couplings.First(_couplingCount))
        {
            cost += weight * y[first] * y[second];
        }

        return cost;
    }

    private readonly void Push(Span<double> displacement, int output, double push)
    {
        var half = HalfOf(output);
        for (int j = half.FirstVariable; j < half.FirstVariable + half.Variables && push != 0; j++)
        {
            displacement[j] -= push * _whitened[(j * Width) + output];
        }
    }

    private readonly record struct Half(int FirstVariable, int Variables, int FirstOutput, int Outputs);

    private readonly record struct Coupling(int First, int Second, double Weight);
}

/// <summary>A row of G, from its entries within one half and the 0 after them.</summary>
internal readonly ref struct TableRow(ReadOnlySpan<double> entries, int firstOutput)
{
    private readonly ref double _entries = ref MemoryMarshal.GetReference(entries);
    private readonly uint _count = (uint)entries.Length - 1;

    public double this[int output]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            // Without a branch, as either half is as likely: past the count, or below 0, the mask takes it back to the count.
            long beyond = (long)(uint)(output - firstOutput) - _count;
            return Unsafe.Add(ref _entries, (nint)(_count + (beyond & (beyond >> 63))));
        }
    }
}
