namespace RtPlanner.Rig;

/// <summary>
/// Finds the items whose bounds overlap a rectangle. Unlike a grid, its size does not depend on the map's extent.
/// </summary>
internal sealed class BoundsTree<T>
{
    private const int LeafSize = 8;

    private readonly (Bounds Bounds, T Item)[] _entries;

    /// <summary>Node i has the children 2i + 1 and 2i + 2, which each hold half of its entries.</summary>
    private readonly Bounds[] _nodes;

    public BoundsTree(IEnumerable<T> items, Func<T, Bounds> boundsOf)
    {
        _entries = [.. items.Select(item => (boundsOf(item), item))];
        _nodes = new Bounds[(4 * _entries.Length / LeafSize) + 4];
        if (_entries.Length > 0)
        {
            Build(0, 0, _entries.Length, new double[_entries.Length]);
        }
    }

    public List<T> Overlapping(Bounds area, int most = int.MaxValue)
    {
        var found = new List<T>();
        Collect(0, 0, _entries.Length, area, most, found);
        return found;
    }

    private void Build(int node, int first, int count, double[] keys)
    {
        var entries = _entries.AsSpan(first, count);
        var all = entries[0].Bounds;
        foreach (var entry in entries)
        {
            all = all.With(entry.Bounds);
        }

        _nodes[node] = all;
        if (count > LeafSize)
        {
            for (int i = 0; i < count; i++)
            {
                keys[i] = all.Size.X > all.Size.Y ? entries[i].Bounds.Centre.X : entries[i].Bounds.Centre.Y;
            }

            keys.AsSpan(0, count).Sort(entries);
            Build((2 * node) + 1, first, count / 2, keys);
            Build((2 * node) + 2, first + (count / 2), count - (count / 2), keys);
        }
    }

    private void Collect(int node, int first, int count, Bounds area, int most, List<T> found)
    {
        if (found.Count >= most || !_nodes[node].Overlaps(area))
        {
            return;
        }

        if (count > LeafSize)
        {
            Collect((2 * node) + 1, first, count / 2, area, most, found);
            Collect((2 * node) + 2, first + (count / 2), count - (count / 2), area, most, found);
            return;
        }

        foreach (var (bounds, item) in _entries.AsSpan(first, count))
        {
            if (found.Count < most && bounds.Overlaps(area))
            {
                found.Add(item);
            }
        }
    }
}
