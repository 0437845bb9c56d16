namespace PatchRestore.Networks;

/// <summary>A layer as it is stored. Map 0 is the network's input, and each layer makes the next map.</summary>
/// <param name="Kind">What it computes.</param>
/// <param name="Rectifies">Whether a ReLU ends it.</param>
/// <param name="Source">The map that it reads.</param>
/// <param name="Addend">A map that is added to its result, before the ReLU.</param>
/// <param name="Level">How many halvings lie between the input and its result.</param>
/// <param name="Inputs">The channels of its source.</param>
/// <param name="Weights">By output, input, row and column.</param>
/// <param name="Biases">One for each output.</param>
internal sealed record LayerWeights(
    LayerKind Kind,
    bool Rectifies,
    int Source,
    int? Addend,
    int Level,
    int Inputs,
    float[] Weights,
    float[] Biases
)
{
    public int Side => SideOf(Kind);

    public int Outputs => Biases.Length;

    public static int SideOf(LayerKind kind) => kind == LayerKind.Convolution ? 3 : 2;
}
