using System.Runtime.CompilerServices;
using PatchRestore.Execution;

namespace PatchRestore.Networks;

/// <summary>A network as Training/export.py writes it. docs/networks.md has the format.</summary>
/// <param name="Inputs">The number of planes that it takes.</param>
/// <param name="Fold">The side of the squares of pixels that become channels on the way in (a pixel-unshuffle), and back.</param>
/// <param name="Layers">In the order in which they run.</param>
internal sealed record WeightsFile(int Inputs, int Fold, LayerWeights[] Layers)
{
    private const int Version = 1,
        NoMap = ushort.MaxValue;

    public static WeightsFile Bundled(string name) =>
        Read(
            typeof(WeightsFile).Assembly.GetManifestResourceStream($"{name}.prnet")
                ?? throw new InvalidOperationException($"No network named {name} is bundled.")
        );

    /// <exception cref="InvalidDataException">It is no weights file, or its layers do not fit together.</exception>
    public static WeightsFile Read(Stream file)
    {
        using var reader = new BinaryReader(file);
        Require(reader.ReadBytes(4).AsSpan().SequenceEqual("PRNT"u8) && reader.ReadUInt16() == Version, "its header is unknown");
        (int inputs, int fold) = (reader.ReadUInt16(), reader.ReadUInt16());
        var layers = new LayerWeights[reader.ReadUInt16()];
        List<(int Channels, int Level)> maps = [(inputs * fold * fold, 0)];
        for (int index = 0; index < layers.Length; index++)
        {
            (var kind, bool rectifies) = ((LayerKind)reader.ReadByte(), reader.ReadBoolean());
            (int source, int addend, int outputs) = (reader.ReadUInt16(), reader.ReadUInt16(), reader.ReadUInt16());
            Require(Enum.IsDefined(kind) && source <= index, $"layer {index} is of no known kind, or reads a later map");
            (int channels, int level) = maps[source];
            level += kind switch
            {
                LayerKind.Convolution => 0,
                LayerKind.Doubling => -1,
                _ => 1,
            };
            (bool pools, int side) = (kind == LayerKind.Pooling, LayerWeights.SideOf(kind));
            outputs = pools ? channels : outputs;
            Require(
                level >= 0 && (addend == NoMap || (addend <= index && maps[addend] == (outputs, level))),
                $"layer {index} does not fit the maps before it"
            );
            float[] weights = pools ? [] : ReadHalves(reader, outputs * channels * side * side),
                biases = pools ? new float[outputs] : ReadHalves(reader, outputs);
            layers[index] = new(kind, rectifies, source, addend == NoMap ? null : addend, level, channels, weights, biases);
            maps.Add((outputs, level));
        }
        Require(maps[^1].Level == 0 && maps[^1].Channels % (fold * fold) == 0, "its output is not of its input's size");
        return new(inputs, fold, layers);
    }

    [MethodImpl(Compile.Hot)]
    private static float[] ReadHalves(BinaryReader reader, int count)
    {
        float[] values = new float[count];
        for (int i = 0; i < count; i++)
            values[i] = (float)reader.ReadHalf();
        return values;
    }

    private static void Require(bool holds, string fault)
    {
        if (!holds)
            throw new InvalidDataException($"The weights file is not valid: {fault}.");
    }
}
