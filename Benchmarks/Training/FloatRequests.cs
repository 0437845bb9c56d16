using System.Runtime.InteropServices;

namespace PatchRestore.Benchmarks;

/// <summary>The trainer's requests on the standard input, and the answers on the standard output. Both are floats.</summary>
internal sealed class FloatRequests : IDisposable
{
    private readonly Stream requests = Console.OpenStandardInput(),
        answers = new BufferedStream(Console.OpenStandardOutput(), 1 << 16);

    /// <summary>The first floats of each request. An answer is sent when the next request is asked for.</summary>
    public IEnumerable<float[]> Headers(int length)
    {
        float[] header = new float[length];
        while (requests.ReadAtLeast(MemoryMarshal.AsBytes(header.AsSpan()), length * sizeof(float), throwOnEndOfStream: false) > 0)
        {
            yield return header;
            answers.Flush();
        }
    }

    public Raster ReadPicture(int width, int height, int channels)
    {
        var picture = new Raster(width, height, channels);
        for (int channel = 0; channel < channels; channel++)
            requests.ReadExactly(MemoryMarshal.AsBytes(picture.Plane(channel)));
        return picture;
    }

    public void Answer(ReadOnlySpan<float> values) => answers.Write(MemoryMarshal.AsBytes(values));

    public void Dispose()
    {
        requests.Dispose();
        answers.Dispose();
    }
}
