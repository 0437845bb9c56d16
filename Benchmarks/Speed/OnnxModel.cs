using System.Runtime.InteropServices;
using System.Text;
using PatchRestore.Networks;

namespace PatchRestore.Benchmarks;

/// <summary>
/// Writes a weights file's layers as an ONNX model, from folded planes to folded planes. Numbers are onnx.proto's.
/// </summary>
internal static class OnnxModel
{
    public const string Input = "map0";

    private const int Float = 1,
        Integers = 7;

    public static byte[] Of(WeightsFile file, int foldedSide)
    {
        byte[] graph =
        [
            .. file.Layers.SelectMany((layer, index) => Nodes(layer, $"map{index + 1}")),
            .. Field(2, "network"),
            .. Field(11, Planes(Input, file.Layers[0].Inputs, foldedSide)),
            .. Field(12, Planes($"map{file.Layers.Length}", file.Layers[^1].Outputs, foldedSide)),
        ];
        return [.. Field(1, 8), .. Field(7, graph), .. Field(8, Field(2, 17))];
    }

    private static byte[] Nodes(LayerWeights layer, string result)
    {
        if (layer.Kind == LayerKind.Pooling)
            return Node("MaxPool", [$"map{layer.Source}"], result, [.. Attribute("kernel_shape", 2, 2), .. Attribute("strides", 2, 2)]);
        (int inputs, int outputs, int side) = (layer.Inputs, layer.Outputs, layer.Side);
        bool doubles = layer.Kind == LayerKind.Doubling;
        byte[] geometry = layer.Kind == LayerKind.Convolution ? Attribute("pads", 1, 1, 1, 1) : Attribute("strides", 2, 2);
        string sum = layer.Rectifies ? result + "sum" : result,
            product = layer.Addend is null ? sum : result + "product";

        // A transposed convolution has its weights by input first.
        float Swapped(int at) => layer.Weights[(at / 4 % outputs * inputs + at / 4 / outputs) * 4 + at % 4];
        return
        [
            .. doubles
                ? Tensor(
                    result + "w", [.. Enumerable.Range(0, layer.Weights.Length).Select(Swapped)], inputs, outputs, side, side
                )
                : Tensor(result + "w", layer.Weights, outputs, inputs, side, side),
            .. Tensor(result + "b", layer.Biases, outputs),
            .. Node(doubles ? "ConvTranspose" : "Conv", [$"map{layer.Source}", result + "w", result + "b"], product, geometry),
            .. layer.Addend is { } addend ? Node("Add", [product, $"map{addend}"], sum, []) : [],
            .. layer.Rectifies ? Node("Relu", [sum], result, []) : [],
        ];
    }

    private static byte[] Node(string kind, string[] inputs, string output, byte[] attributes) =>
        Field(1, [.. inputs.SelectMany(input => Field(1, input)), .. Field(2, output), .. Field(4, kind), .. attributes]);

    private static byte[] Attribute(string name, params int[] values) =>
        Field(5, [.. Field(1, name), .. values.SelectMany(value => Field(8, value)), .. Field(20, Integers)]);

    private static byte[] Tensor(string name, float[] values, params int[] shape)
    {
        byte[] raw = [.. MemoryMarshal.AsBytes(values.AsSpan())];
        return Field(
            5, [.. shape.SelectMany(length => Field(1, length)), .. Field(2, Float), .. Field(8, name), .. Field(9, raw)]
        );
    }

    private static byte[] Planes(string name, int channels, int side)
    {
        byte[] shape = [.. new[] { 1, channels, side, side }.SelectMany(length => Field(1, Field(1, length)))];
        return [.. Field(1, name), .. Field(2, Field(1, [.. Field(1, Float), .. Field(2, shape)]))];
    }

    private static byte[] Field(int number, int value) => [.. Varint(number << 3), .. Varint(value)];

    private static byte[] Field(int number, string text) => Field(number, Encoding.UTF8.GetBytes(text));

    private static byte[] Field(int number, byte[] bytes) => [.. Varint(number << 3 | 2), .. Varint(bytes.Length), .. bytes];

    private static byte[] Varint(int value) => value < 128 ? [(byte)value] : [(byte)(value | 128), .. Varint(value >> 7)];
}
