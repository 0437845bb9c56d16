using System.Diagnostics.CodeAnalysis;
using PatchRestore.Dictionaries;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore;

/// <summary>
/// The 8x8 patterns, or atoms, that pictures are rebuilt from. Atom 0 is constant and carries each patch's brightness;
/// the others have zero mean.
/// </summary>
[SuppressMessage("Naming", "CA1711", Justification = "It is a dictionary in the sense of sparse coding.")]
public sealed class PatchDictionary
{
    internal const int Side = 8;
    internal const int Pixels = Side * Side;

    /// <summary>The patches with detail that relearning needs. An atom that none of them uses stays as it is.</summary>
    private const int FewestToRelearn = 16;

    private static readonly Lazy<PatchDictionary> BundledAtoms = new(() =>
    {
        using Stream file = typeof(PatchDictionary).Assembly.GetManifestResourceStream("natural.prdict")!;
        return Load(file);
    });

    private static readonly Lazy<PatchDictionary> CosineAtoms = new(OvercompleteCosines);

    private CodingTables? tables;

    /// <param name="atoms">The atoms after the constant one, one per row.</param>
    internal PatchDictionary(Matrix atoms) => Atoms = atoms;

    /// <summary>The 64x257 dictionary that was learned from 200 photographs.</summary>
    public static PatchDictionary Bundled => BundledAtoms.Value;

    /// <summary>The overcomplete cosine dictionary: 16 x 16 frequencies, of which the first is the constant atom.</summary>
    public static PatchDictionary Dct => CosineAtoms.Value;

    /// <summary>The number of atoms, the constant one included.</summary>
    public int AtomCount => Atoms.Rows + 1;

    internal Matrix Atoms { get; }

    internal CodingTables Tables => tables ??= new CodingTables(Atoms);

    /// <summary>Learns a dictionary from patches drawn at random from some photos, by Algorithm 3 of the paper.</summary>
    /// <param name="photos">The photos; each is read once, and may be opened on demand.</param>
    /// <param name="options">The size of the task.</param>
    /// <param name="progress">Told the share that is done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="RestoreException">The photos have too little detail to learn from.</exception>
    public static PatchDictionary Learn(
        IReadOnlyList<Func<IImageSource>> photos,
        LearningOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(photos);
        options ??= new LearningOptions();
        options.Check();
        var job = new Job(Environment.ProcessorCount, progress, cancellation);
        var random = new Random(options.Seed);
        var samples = new TrainingPatches(options.Patches, random);
        for (int i = 0; i < photos.Count; i++)
        {
            IImageSource photo = photos[i]();
            Raster.ThrowIfNotFinite(photo, "photo");
            samples.Add(photo, (int)((i + 1L) * options.Patches / photos.Count - (long)i * options.Patches / photos.Count));
            job.Advance(0.1 / photos.Count);
        }
        if (samples.DetailedCount < options.Atoms)
            throw new RestoreException(
                $"The photos give {samples.DetailedCount} patches with detail, too few to learn {options.Atoms} atoms."
            );

        Matrix start = DictionaryLearning.RandomAtoms(options.Atoms, Pixels, random);
        for (int atom = 0; atom < start.Rows; atom++)
            Normalise(start.Row(atom));
        var learning = new DictionaryLearning(samples.ToMatrix(), start, DictionaryLearning.PatchSparsity);
        learning.Run(options.Iterations, job.Part(0.9));
        return FromLearned(learning.Atoms);
    }

    /// <summary>Reads a file that <see cref="Save"/> wrote.</summary>
    /// <exception cref="RestoreException">The file is not a whole, undamaged dictionary.</exception>
    public static PatchDictionary Load(Stream file) => new(DictionaryFile.Read(file));

    /// <summary>Writes the dictionary in the format of docs/formats.md.</summary>
    public void Save(Stream file) => DictionaryFile.Write(Atoms, file);

    /// <summary>A sheet of all the atoms, enlarged, each at full contrast.</summary>
    public Raster ToPicture()
    {
        const int Zoom = 4,
            Pitch = Side * Zoom + 2;
        int across = (int)Math.Ceiling(Math.Sqrt(AtomCount)),
            down = (AtomCount + across - 1) / across;
        var sheet = new Matrix(down * Pitch + 2, across * Pitch + 2);
        for (int atom = 0; atom < AtomCount; atom++)
        {
            float[] values = atom == 0 ? new float[Pixels] : Atoms.Row(atom - 1).ToArray();
            float gain = 0.5f / Math.Max(1e-9f, values.Max(Math.Abs));
            for (int y = 0; y < Side * Zoom; y++)
                for (int x = 0; x < Side * Zoom; x++)
                    sheet[atom / across * Pitch + 2 + y, atom % across * Pitch + 2 + x] =
                        0.5f + gain * values[y / Zoom * Side + x / Zoom];
        }
        return Raster.From(sheet);
    }

    /// <summary>
    /// The update of Algorithm 2. Returns this dictionary if the pictures have too little detail to learn from.
    /// </summary>
    /// <param name="lumas">Restored pictures.</param>
    /// <param name="patches">How many patches to draw from them.</param>
    /// <param name="iterations">The most iterations.</param>
    /// <param name="anchor">How firmly to hold the atoms where they are.</param>
    /// <param name="job">Where to run.</param>
    internal PatchDictionary Relearn(Matrix[] lumas, int patches, int iterations, float anchor, Job job)
    {
        var samples = new TrainingPatches(patches, new Random(0));
        Array.ForEach(lumas, luma => samples.Add(luma, patches / lumas.Length));
        if (samples.DetailedCount < FewestToRelearn)
        {
            job.Advance(1);
            return this;
        }
        var learning = new DictionaryLearning(samples.ToMatrix(), Atoms, DictionaryLearning.PatchSparsity, anchor);
        learning.Run(iterations, job);
        return FromLearned(learning.Atoms);
    }

    /// <summary>Learning keeps the means at zero only up to rounding.</summary>
    private static PatchDictionary FromLearned(Matrix atoms)
    {
        for (int atom = 0; atom < atoms.Rows; atom++)
            Normalise(atoms.Row(atom));
        return new(atoms);
    }

    /// <summary>As in Aharon, Elad and Bruckstein 2006: products of cosines at twice the usual number of frequencies.</summary>
    private static PatchDictionary OvercompleteCosines()
    {
        const int Frequencies = 2 * Side;
        var waves = new Matrix(Frequencies, Side);
        for (int frequency = 0; frequency < Frequencies; frequency++)
        {
            for (int i = 0; i < Side; i++)
                waves[frequency, i] = float.CosPi((float)i * frequency / Frequencies);
            if (frequency > 0)
                Normalise(waves.Row(frequency));
        }

        var atoms = new Matrix(Frequencies * Frequencies - 1, Pixels);
        for (int atom = 1; atom <= atoms.Rows; atom++)
        {
            for (int i = 0; i < Pixels; i++)
                atoms[atom - 1, i] = waves[atom / Frequencies, i / Side] * waves[atom % Frequencies, i % Side];
            Normalise(atoms.Row(atom - 1));
        }
        return new(atoms);
    }

    /// <summary>To zero mean and unit length.</summary>
    private static void Normalise(Span<float> atom)
    {
        float mean = 0,
            energy = 0;
        foreach (float value in atom)
            mean += value / atom.Length;
        foreach (float value in atom)
            energy += (value - mean) * (value - mean);
        foreach (ref float value in atom)
            value = (value - mean) / MathF.Sqrt(Math.Max(energy, 1e-20f));
    }
}
