namespace ActorDecoder.Decoding;

/// <summary>Makes either form of any decoder of models one of a code, by way of the code's <see cref="CodeModel"/>.</summary>
internal static class ThroughModel
{
    /// <param name="setup">A setup on a code, with priors.</param>
    /// <param name="create">Makes the decoder of a model.</param>
    public static IBatchDecoder OverArrays(DecoderSetup setup, Func<DetectorErrorModel, DecoderOptions, IBatchDecoder> create)
    {
        var code = CodeModel.Of(setup);
        return new ArrayForm(code, create(code.Model, setup.Options));
    }

    /// <inheritdoc cref="OverArrays"/>
    public static IMessageForm InMessages(DecoderSetup setup, Func<DetectorErrorModel, DecoderOptions, IMessageForm> create)
    {
        var code = CodeModel.Of(setup);
        return new MessageForm(code, create(code.Model, setup.Options));
    }

    private sealed class ArrayForm(CodeModel code, IBatchDecoder inner) : IBatchDecoder
    {
        public void Decode(DecodeJob job, CancellationToken cancel)
        {
            var onModel = code.ToModel(job);
            inner.Decode(onModel, cancel);
            code.CopyResults(onModel, job);
        }
    }

    private sealed class MessageForm(CodeModel code, IMessageForm inner) : IMessageForm
    {
        public VertexGraph Graph => inner.Graph;

        public IVertexProgram CreateVertex(int vertex) => inner.CreateVertex(vertex);

        public IEnumerable<StepPlan> Schedule(DecodeJob job)
        {
            var onModel = code.ToModel(job);
            foreach (var plan in inner.Schedule(onModel))
                yield return plan;
            code.CopyResults(onModel, job);
        }
    }
}
