namespace RtPlanner;

/// <summary>A branch that waits its turn: a saved parent, the decision to take from it, and the least that it can cost.</summary>
internal readonly record struct OpenNode(double Bound, Decision Decision, int Page) : IKeyed
{
    public double Key => Bound;
}

/// <summary>
/// The branches that wait. The one with the least bound comes first, which keeps the proof smallest. Once half the pages are in
/// use, new branches go on a stack instead, so that the search goes depth first and needs no more room than the tree is deep.
/// </summary>
internal struct OpenNodes(ref Arena arena, int bytes)
{
    public NodePages Pages = new(ref arena, bytes);

    // A heap grows from the start of the block and a stack from its end. Each node takes a page, so they never meet.
    private readonly Block<OpenNode> _nodes = arena.Take<OpenNode>(bytes / NodePages.PageBytes);
    private int _heaped, _stacked;

    /// <summary>During a probe, the height of the stack below the probe's own nodes; otherwise −1.</summary>
    private int _floor;

    /// <summary>The least bound of all, or infinity.</summary>
    public readonly double LeastBound
    {
        get
        {
            double least = _heaped > 0 ? _nodes[0].Bound : double.PositiveInfinity;
            foreach (ref readonly var node in _nodes.Span[^_stacked..])
            {
                least = Math.Min(least, node.Bound);
            }

            return least;
        }
    }

    public void Clear()
    {
        (_heaped, _stacked, _floor) = (0, 0, -1);
        Pages.Clear();
    }

    /// <summary>From now on only new branches are taken up, the newest first.</summary>
    public void BeginProbe() => _floor = _stacked;

    /// <summary>Forgets the probe's branches.</summary>
    public void EndProbe()
    {
        while (_stacked > _floor)
        {
            Pages.Release(_nodes[_nodes.Length - _stacked--].Page);
        }

        _floor = -1;
    }

    /// <summary>False if there is no room.</summary>
    public bool Push(in Corridor parent, Decision decision, double bound, ref Budget budget)
    {
        var node = new OpenNode(bound, decision, Pages.Save(parent, ref budget));
        if (node.Page == NodePages.None)
        {
            return false;
        }

        if (_stacked > 0 || _floor >= 0 || Pages.Count > Pages.Capacity / 2)
        {
            _nodes[_nodes.Length - ++_stacked] = node;
        }
        else
        {
            Heap.Push(_nodes, ref _heaped, node);
        }

        return true;
    }

    /// <summary>Turns the corridor into the next branch whose bound is below the cut-off. False if there is none.</summary>
    public bool Pop(ref Corridor corridor, double cutOff, out double bound, ref Budget budget)
    {
        while (_floor >= 0 ? _stacked > _floor : _stacked > 0 || (_heaped > 0 && _nodes[0].Bound < cutOff))
        {
            var node = _stacked > 0 ? _nodes[_nodes.Length - _stacked--] : Heap.TakeLeast(_nodes, ref _heaped);
            if (node.Bound < cutOff)
            {
                Pages.Restore(node.Page, ref corridor, ref budget);
                Pages.Release(node.Page);
                corridor.Apply(node.Decision);
                bound = node.Bound;
                return true;
            }

            Pages.Release(node.Page);
        }

        bound = cutOff;
        return false;
    }

    /// <summary>
    /// Frees the branches in the heap whose bound has reached the cut-off. Those on the stack go when their turn comes.
    /// </summary>
    public void Drop(double cutOff, ref Budget budget)
    {
        int heaped = _heaped;
        _heaped = 0;
        budget.Spend(heaped / 2);
        foreach (var node in _nodes.First(heaped))
        {
            if (node.Bound >= cutOff)
            {
                Pages.Release(node.Page);
            }
            else
            {
                Heap.Push(_nodes, ref _heaped, node);
            }
        }
    }
}
