namespace PatchRestore.Deblurring.Finish;

/// <summary>Sums of the gradient over some pixels. Gathering a smeared edge raises its squares far more than its sizes.</summary>
internal readonly record struct EdgeSum(double Pixels, double Sizes, double Squares)
{
    public static EdgeSum operator +(EdgeSum a, EdgeSum b) => new(a.Pixels + b.Pixels, a.Sizes + b.Sizes, a.Squares + b.Squares);

    public static EdgeSum Of(float size, float weight = 1) => new(weight, weight * size, weight * size * size);
}
