import java.io.*;
import java.nio.file.*;
import java.util.*;
import java.util.stream.Stream;
import org.objectweb.asm.*;

/** Does with OW2 ASM what classfile/examples/rewrite.rs does. A third argument means one thread. */
public class RewriteWithAsm {
    public static void main(String[] arguments) throws IOException {
        Path from = Path.of(arguments[0]), to = Path.of(arguments[1]);
        List<Path> files = new ArrayList<>();
        try (Stream<Path> paths = Files.walk(from)) {
            for (Path path : (Iterable<Path>) paths.map(from::relativize)::iterator) {
                if (path.toString().endsWith(".class")) files.add(path);
                else Files.createDirectories(to.resolve(path));
            }
        }
        Stream<Path> work = arguments.length > 2 ? files.stream() : files.parallelStream();
        work.forEach(path -> rewrite(from.resolve(path), to.resolve(path)));
    }

    static void rewrite(Path from, Path to) {
        try {
            ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
            new ClassReader(Files.readAllBytes(from)).accept(writer, ClassReader.SKIP_FRAMES);
            Files.write(to, writer.toByteArray());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
