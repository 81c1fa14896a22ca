using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace ActorDecoder.Tests;

/// <summary>That a file names a type.</summary>
/// <param name="File">The file, from src on, with forward slashes.</param>
/// <param name="Type">The type's name.</param>
/// <param name="Target">The file that declares it, or "Akka".</param>
internal sealed record Dependency(string File, string Type, string Target);

/// <summary>
/// Finds which source file uses which. The compiled assemblies tell what each type and method names, their debug symbols
/// tell a method's file, and the source tells a type's. A constant leaves no trace in an assembly, and so is not seen.
/// </summary>
internal sealed partial class SourceDependencies
{
    public const string Akka = "Akka";

    private readonly string source = Path.Combine(Repository(), "src");
    private readonly HashSet<Dependency> found = [];

    // By project and name. A partial type belongs to the file that has just its name.
    private readonly Dictionary<(string Project, string Name), string> fileOfType = [];

    private SourceDependencies()
    {
        foreach (string path in Directory.EnumerateFiles(source, "*.cs", SearchOption.AllDirectories))
        {
            string file = Relative(path);
            if (file.Split('/')[1] is "bin" or "obj")
                continue;
            foreach (Match declaration in Declaration().Matches(File.ReadAllText(path)))
            {
                string name = declaration.Groups["name"].Value;
                if (!fileOfType.TryAdd((file.Split('/')[0], name), file) && Path.GetFileNameWithoutExtension(file) == name)
                    fileOfType[(file.Split('/')[0], name)] = file;
            }
        }
    }

    /// <summary>The checkout that the tests were built from.</summary>
    public static string Repository([CallerFilePath] string thisFile = "") =>
        Path.GetFullPath(Path.Combine(Path.GetDirectoryName(thisFile), "..", ".."));

    public static IReadOnlyCollection<Dependency> Find()
    {
        var search = new SourceDependencies();
        foreach (string project in search.fileOfType.Keys.Select(type => type.Project).Distinct())
        {
            string assembly = project == "Runner" ? "actor-decoder.dll" : $"ActorDecoder.{project}.dll";
            using var module = ModuleDefinition.ReadModule(
                Path.Combine(AppContext.BaseDirectory, assembly), new ReaderParameters { ReadSymbols = true });
            foreach (var type in module.Types)
            {
                if (search.FileOf(type) is { } file)
                    search.AddType(type, file);
            }
        }
        return search.found;
    }

    [GeneratedRegex(@"^(?:public|internal) (?:[a-z]+ )*?(?:class|struct|interface|enum|record(?: struct)?) (?<name>\w+)",
        RegexOptions.Multiline)]
    private static partial Regex Declaration();

    private string Relative(string path) => Path.GetRelativePath(source, path).Replace('\\', '/');

    /// <summary>The file of a type of ours, "Akka" for one of Akka's, and null for any other.</summary>
    private string FileOf(TypeReference type)
    {
        while (type.DeclaringType is not null)
            type = type.DeclaringType;
        string assembly = type.Scope is ModuleDefinition module ? module.Assembly.Name.Name : type.Scope.Name;
        if (assembly.StartsWith(Akka, StringComparison.Ordinal))
            return Akka;
        string project = assembly == "actor-decoder" ? "Runner" : assembly.Replace("ActorDecoder.", "");
        return fileOfType.GetValueOrDefault((project, type.Name.Split('`')[0]));
    }

    private void AddType(TypeDefinition type, string file)
    {
        // What the compiler generates for lambdas and iterators has fields whose uses show in its methods.
        bool isGenerated = type.Name.StartsWith('<');
        Add(file, type.BaseType);
        foreach (var used in type.Interfaces.Where(_ => !isGenerated))
            Add(file, used.InterfaceType);
        foreach (var field in type.Fields.Where(_ => !isGenerated))
            Add(file, field.FieldType);
        foreach (var method in type.Methods)
        {
            string written = method.DebugInformation.SequencePoints.FirstOrDefault()?.Document.Url;
            if (written is not null && !Relative(written).Contains("/obj/"))
                AddMethod(method, Relative(written));
            else if (!isGenerated && !method.HasBody)
                AddMethod(method, file);
        }
        foreach (var nested in type.NestedTypes)
            AddType(nested, file);
    }

    private void AddMethod(MethodDefinition method, string file)
    {
        Add(file, method.ReturnType);
        foreach (var parameter in method.Parameters)
            Add(file, parameter.ParameterType);
        foreach (var instruction in method.Body?.Instructions ?? Enumerable.Empty<Instruction>())
        {
            Add(file, instruction.Operand as TypeReference ?? (instruction.Operand as MemberReference)?.DeclaringType);
            foreach (var argument in (instruction.Operand as GenericInstanceMethod)?.GenericArguments ?? [])
                Add(file, argument);
        }
    }

    private void Add(string file, TypeReference type)
    {
        foreach (var argument in (type as GenericInstanceType)?.GenericArguments ?? [])
            Add(file, argument);
        if (type is TypeSpecification { ElementType: var element })
            Add(file, element);
        else if (type is { IsGenericParameter: false } && FileOf(type) is { } target)
            found.Add(new(file, type.Name, target));
    }
}
