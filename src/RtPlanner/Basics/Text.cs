using System.Runtime.CompilerServices;

namespace RtPlanner;

/// <summary>
/// Appends ASCII to a fixed buffer and cuts off what does not fit. It formats numbers itself, because the library's
/// formatters allocate their culture data on first use.
/// </summary>
internal ref struct Text(Span<byte> buffer)
{
    /// <summary>Enough to tell apart two Unix times a millisecond apart, and too few to show rounding noise.</summary>
    private const int SignificantDigits = 13;

    private readonly Span<byte> _buffer = buffer;

    public int Length { get; private set; }

    public void Append(char letter)
    {
        if (Length < _buffer.Length)
        {
            _buffer[Length++] = (byte)letter;
        }
    }

    public void Append(string words)
    {
        foreach (char letter in words)
        {
            Append(letter);
        }
    }

    public void Append(scoped ReadOnlySpan<byte> words)
    {
        foreach (byte letter in words)
        {
            Append((char)letter);
        }
    }

    public void Append(long value)
    {
        if (value < 0)
        {
            Append('-');
        }

        AppendScaled(value < 0 ? unchecked(0 - (ulong)value) : (ulong)value, 0);
    }

    public void Append(double value)
    {
        if (double.IsNaN(value))
        {
            Append("NaN");
            return;
        }

        if (value < 0)
        {
            Append('-');
        }

        double size = Math.Abs(value);
        if (double.IsInfinity(size) || size == 0)
        {
            Append(size == 0 ? "0" : "infinity");
            return;
        }

        int exponent = 0;
        double mantissa = size;
        for (; mantissa >= 10; exponent++)
        {
            mantissa /= 10;
        }

        for (; mantissa < 1 - 1e-14; exponent--)
        {
            mantissa *= 10;
        }

        bool plain = exponent is >= -4 and < SignificantDigits;
        AppendScaled((ulong)Math.Round(mantissa * 1e12), SignificantDigits - 1 - (plain ? exponent : 0));
        if (!plain)
        {
            Append('e');
            Append((long)exponent);
        }
    }

    /// <summary>Writes digits / 10^decimals without trailing zeros.</summary>
    private void AppendScaled(ulong digits, int decimals)
    {
        for (; decimals > 0 && digits % 10 == 0; decimals--)
        {
            digits /= 10;
        }

        Span<byte> reversed = stackalloc byte[24];
        int count = 0;
        for (; digits > 0 || count <= decimals; digits /= 10)
        {
            reversed[count++] = (byte)('0' + (digits % 10));
        }

        while (count-- > 0)
        {
            Append((char)reversed[count]);
            if (count == decimals && count > 0)
            {
                Append('.');
            }
        }
    }
}

/// <summary>An interpolated string that is built on the stack: <c>$"obstacles[{i}].x is {x}"</c>.</summary>
[InterpolatedStringHandler]
internal struct Phrase
{
    public const int Capacity = 252;

    private Letters _letters;
    private int _length;

#pragma warning disable IDE0060 // The compiler passes these two to every handler.
    public Phrase(int literalLength, int formattedCount)
#pragma warning restore IDE0060
    {
    }

    [System.Diagnostics.CodeAnalysis.UnscopedRef]
    public readonly ReadOnlySpan<byte> Bytes => ((ReadOnlySpan<byte>)_letters)[.._length];

    public void AppendLiteral(string words) => AppendFormatted(words);

    public void AppendFormatted(string words)
    {
        var text = new Text(_letters[_length..]);
        text.Append(words);
        _length += text.Length;
    }

    public void AppendFormatted(long value)
    {
        var text = new Text(_letters[_length..]);
        text.Append(value);
        _length += text.Length;
    }

    public void AppendFormatted(double value)
    {
        var text = new Text(_letters[_length..]);
        text.Append(value);
        _length += text.Length;
    }

    public void AppendFormatted(in Place place)
    {
        AppendFormatted(place.Name);
        AppendIndex(place.Index);
        if (place.Inner is not null)
        {
            AppendFormatted(".");
            AppendFormatted(place.Inner);
            AppendIndex(place.InnerIndex);
        }
    }

    private void AppendIndex(int index)
    {
        if (index >= 0)
        {
            AppendFormatted("[");
            AppendFormatted(index);
            AppendFormatted("]");
        }
    }

    [InlineArray(Capacity)]
    private struct Letters
    {
        private byte _first;
    }
}
