using System.Collections.Concurrent;

namespace PatchRestore.Networks;

/// <summary>
/// Turns a few measurements of a photo into a few answers, by dense layers with a ReLU between them. One layer alone is a linear
/// or logistic model. Training/dense.py writes the file, and docs/networks.md has the format.
/// </summary>
internal sealed class DenseNetwork
{
    private const int Version = 1;

    private static readonly ConcurrentDictionary<string, DenseNetwork> Loaded = new();

    private readonly int inputs;
    private readonly (float[] Weights, float[] Biases)[] layers;

    /// <exception cref="InvalidDataException">It is no dense network's file.</exception>
    public DenseNetwork(Stream file)
    {
        using var reader = new BinaryReader(file);
        if (!reader.ReadBytes(4).AsSpan().SequenceEqual("PRDN"u8) || reader.ReadUInt16() != Version)
            throw new InvalidDataException("The weights file is not valid: its header is unknown.");
        inputs = reader.ReadUInt16();
        layers = new (float[], float[])[reader.ReadUInt16()];
        for (int index = 0, before = inputs; index < layers.Length; before = layers[index++].Biases.Length)
        {
            int outputs = reader.ReadUInt16();
            layers[index] = (Floats(outputs * before), Floats(outputs));
        }

        float[] Floats(int count) => [.. Enumerable.Range(0, count).Select(_ => reader.ReadSingle())];
    }

    /// <summary>The one in the embedded file name.prdense.</summary>
    public static DenseNetwork Bundled(string name) =>
        Loaded.GetOrAdd(name, static name => new(
            typeof(DenseNetwork).Assembly.GetManifestResourceStream($"{name}.prdense")
                ?? throw new InvalidOperationException($"No network named {name} is bundled.")
        ));

    /// <summary>The last layer's outputs. The sums are in a fixed order, so they are the same on every processor.</summary>
    public float[] Run(ReadOnlySpan<float> measurements)
    {
        if (measurements.Length != inputs)
            throw new ArgumentException($"The network takes {inputs} values, not {measurements.Length}.", nameof(measurements));
        float[] values = [.. measurements];
        for (int index = 0; index < layers.Length; index++)
        {
            (float[] weights, float[] biases) = layers[index];
            float[] next = new float[biases.Length];
            for (int output = 0, at = 0; output < next.Length; output++)
            {
                double sum = biases[output];
                foreach (float value in values)
                    sum += (double)weights[at++] * value;
                next[output] = (float)(index < layers.Length - 1 ? Math.Max(0, sum) : sum);
            }
            values = next;
        }
        return values;
    }
}
