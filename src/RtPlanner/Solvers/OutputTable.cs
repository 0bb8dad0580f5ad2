using System.Runtime.CompilerServices;

namespace RtPlanner;

/// <summary>
/// A quadratic cost over outputs y = M·u + c of the variables u: Σ weight·(y − target)² + Σ slope·y + Σ coupling·y·y′.
/// With H its Hessian in u, <see cref="Factor"/> builds the table G = M·H⁻¹·Mᵀ and the optimum without constraints. After that
/// a solver needs neither M nor H: a push λ on output i moves y by −λ·G[i].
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
    private readonly Block<double> _whitened, _hessian, _gradient, _scratch, _table, _free, _stiffness;
    private readonly Block<Coupling> _couplings;
    private readonly Block<Term> _terms;
    private int _couplingCount, _firstVariables;

    public OutputTable(ref Arena arena, int maxVariables, int maxOutputs, int maxCouplings = 0)
    {
        int width = Kernels.Padded(maxOutputs);
        _matrix = arena.Take<double>(width * maxVariables);
        _whitened = arena.Take<double>(width * maxVariables);
        _table = arena.Take<double>(width * width);
        _hessian = arena.Take<double>(maxVariables * maxVariables);
        _gradient = arena.Take<double>(maxVariables);
        _terms = arena.Take<Term>(maxVariables);
        _couplings = arena.Take<Coupling>(maxCouplings);
        (_constant, _weight, _target) = (arena.Take<double>(width), arena.Take<double>(width), arena.Take<double>(width));
        (_slope, _scratch) = (arena.Take<double>(width), arena.Take<double>(width));
        (_free, _stiffness) = (arena.Take<double>(width), arena.Take<double>(width));
    }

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

    /// <summary>1/(2·G[i, i]): moving output i by v from the optimum costs at least this times v².</summary>
    public readonly ReadOnlySpan<double> Stiffness => _stiffness.First(Width);

    /// <summary>G, by rows of <see cref="Width"/> entries.</summary>
    public readonly ReadOnlySpan<double> Entries => _table.First(Width * Width);

    public readonly ReadOnlySpan<double> Constants => _constant.First(Width);

    /// <summary>The units that filling and factoring one half takes.</summary>
    public static long FactorWork(int variables, int outputs) =>
        (long)variables * outputs * (outputs + (4 * variables) + 64) / 192;

    /// <summary>Starts a problem in which M, c and the cost are all 0.</summary>
    public void Reset(int variables, int outputs) => Reset(variables, outputs, variables, Kernels.Padded(outputs));

    /// <summary>
    /// The same, for a problem of two independent halves, which takes a quarter of the work: the first outputs, a multiple
    /// of four, depend on the first variables alone, and the others on the rest.
    /// </summary>
    public void Reset(int variables, int outputs, int firstVariables, int firstOutputs)
    {
        int width = Kernels.Padded(outputs);
        if (width != Width || firstOutputs != Split)
        {
            _table.First(width * width).Clear();
        }

        (Variables, Width, _firstVariables, Split, _couplingCount) = (variables, width, firstVariables, firstOutputs, 0);
        _matrix.First(width * variables).Clear();
        _whitened.First(width * variables).Clear();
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
        Kernels.AddScaled(Coefficients(output), factor, Coefficients(source));
        _constant[output] += factor * _constant[source];
    }

    /// <summary>Sets the term weight·(y − target)² of an output.</summary>
    public readonly void Weigh(int output, double weight, double target = 0) =>
        (_weight[output], _target[output]) = (weight, target);

    /// <summary>Sets the term slope·y of an output.</summary>
    public readonly void Tilt(int output, double slope) => _slope[output] = slope;

    /// <summary>Adds the term weight·y[first]·y[second].</summary>
    public void Couple(int first, int second, double weight) =>
        _couplings[_couplingCount++] = new Coupling(first, second, weight);

    /// <summary>The inner product of two rows in the metric H⁻¹.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double Inner(in Row left, in Row right)
    {
        int first = left.First * Width, second = left.Second * Width;
        double sum = left.A * Math.FusedMultiplyAdd(right.A, _table[first + right.First], right.B * _table[first + right.Second]);
        return left.B == 0 ? sum : Math.FusedMultiplyAdd(
            left.B, Math.FusedMultiplyAdd(right.A, _table[second + right.First], right.B * _table[second + right.Second]), sum);
    }

    /// <summary>
    /// Adds a row's effect to a displacement x from the free optimum, in coordinates in which x costs |x|²/2. Computing the
    /// outputs from x with <see cref="OutputsAt"/> is slower than using the table, but loses only half as many digits.
    /// </summary>
    public readonly void Push(Span<double> displacement, in Row row, double multiplier)
    {
        for (int j = 0; j < Variables; j++)
        {
            displacement[j] -= multiplier * ((row.A * _whitened[(j * Width) + row.First])
                + (row.B * _whitened[(j * Width) + row.Second]));
        }
    }

    public readonly void OutputsAt(ReadOnlySpan<double> displacement, Span<double> y)
    {
        for (int j = 0; j < Variables; j++)
        {
            _terms[j] = new Term(displacement[j], j * Width);
        }

        Kernels.Combine(y[..Width], Free, _whitened.Span, _terms.First(Variables));
    }

    /// <summary>The cost of any outputs, as stated: without the ridge, and without soft rows.</summary>
    public readonly double CostOf(ReadOnlySpan<double> y)
    {
        double cost = 0;
        for (int i = 0; i < Width; i++)
        {
            cost += (_weight[i] * (y[i] - _target[i]) * (y[i] - _target[i])) + (_slope[i] * y[i]);
        }

        foreach (var (first, second, weight) in _couplings.First(_couplingCount))
        {
            cost += weight * y[first] * y[second];
        }

        return cost;
    }

    private readonly record struct Half(int FirstVariable, int Variables, int FirstOutput, int Outputs);

    private readonly record struct Coupling(int First, int Second, double Weight);
}
