using System.Globalization;
using System.Text;

namespace ActorDecoder.Tests;

/// <summary>A seeded fuzzer for parsers. ACTOR_DECODER_FUZZ multiplies the number of cases, for a long run.</summary>
internal static class Mutator
{
    private static readonly string[] Tokens =
    [
        "0", "-1", "2147483647", "2147483648", "99999999999999999999", "1e308", "NaN", "0.5", "\n", "\r\n", " ", ",", "\"", "\\",
        "{", "}", "[", "]", "=", ":", ".", "#", "%", "${", "\0", "\uFEFF", "null", "é",
    ];

    /// <summary>
    /// Feeds mutations of the samples to a parser, and fails on any exception but <typeparamref name="TRefusal"/>.
    /// </summary>
    public static void Fuzz<TRefusal>(IReadOnlyList<byte[]> samples, int cases, Action<byte[]> parse) where TRefusal : Exception
    {
        cases *= int.Parse(Environment.GetEnvironmentVariable("ACTOR_DECODER_FUZZ") ?? "1", CultureInfo.InvariantCulture);
        int refused = 0;
        for (int seed = 0; seed < cases; seed++)
        {
            byte[] input = Mutate(samples[seed % samples.Count], (ulong)seed);
            try
            {
                parse(input);
            }
            catch (TRefusal)
            {
                refused++;
            }
            catch (Exception e)
            {
                Assert.Fail($"seed {seed}, input {Convert.ToBase64String(input.AsSpan(0, Math.Min(input.Length, 3000)))}: {e}");
            }
        }
        Assert.True(refused > 0, "no mutation was refused, so the parser was not exercised");
    }

    private static byte[] Mutate(byte[] sample, ulong seed)
    {
        var random = new SeededRandom(seed);
        var bytes = sample.ToList();
        for (int edits = 1 + random.Below(3); edits > 0 && bytes.Count > 0; edits--)
        {
            // Headers decide the most, so half of the edits fall near the start.
            int at = random.Below(random.Below(2) == 0 ? bytes.Count : Math.Min(bytes.Count, 160));
            int length = Math.Min(1 + random.Below(12), bytes.Count - at);
            byte[] token = Encoding.UTF8.GetBytes(Tokens[random.Below(Tokens.Length)]);
            switch (random.Below(8))
            {
                case 0: bytes[at] ^= (byte)(1 << random.Below(8)); break;
                case 1: bytes[at] = (byte)random.Below(256); break;
                case 2: bytes.RemoveRange(at, length); break;
                case 3: bytes.RemoveRange(at, bytes.Count - at); break;
                case 4: bytes.InsertRange(random.Below(bytes.Count), bytes.GetRange(at, length)); break;
                case 5: bytes.InsertRange(at, token); break;
                case 6: bytes[at] = (byte)('0' + random.Below(10)); break;
                default:
                    for (int i = at; i < Math.Min(at + 4, bytes.Count); i++)
                        bytes[i] = (byte)(i == at + 3 ? 0x7F : 0xFF);
                    break;
            }
        }
        return [.. bytes];
    }
}
