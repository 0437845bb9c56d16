namespace PatchRestore.Tests;

/// <summary>A scene of any size with edges in all directions, right into its corners: discs that lie on each other.</summary>
internal static class FallenLeaves
{
    public static Raster Draw(int width, int height, int radius)
    {
        var random = new Random(1);
        Raster scene = Pictures.Flat(width, height, 0.5f);
        for (int leaf = 0; leaf < 2 * width * height / (radius * radius); leaf++)
        {
            (int left, int top) = (random.Next(width), random.Next(height));
            (float size, float tone) = (radius * (0.2f + 0.8f * random.NextSingle()), 0.1f + 0.8f * random.NextSingle());
            for (int y = Math.Max(0, top - radius); y < Math.Min(height, top + radius); y++)
            {
                for (int x = Math.Max(0, left - radius); x < Math.Min(width, left + radius); x++)
                {
                    ref float value = ref scene.Plane(0)[y * width + x];
                    value = float.Lerp(value, tone, Math.Clamp(size - float.Hypot(x - left, y - top), 0, 1));
                }
            }
        }
        return scene;
    }
}
