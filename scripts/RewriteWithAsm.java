import java.nio.file.*;
import java.util.stream.Stream;
import org.objectweb.asm.*;

/** Does with OW2 ASM what classfile/examples/rewrite.rs does. */
public class RewriteWithAsm {
    public static void main(String[] folders) throws Exception {
        Path from = Path.of(folders[0]), to = Path.of(folders[1]);
        try (Stream<Path> paths = Files.walk(from)) {
            for (Path path : (Iterable<Path>) paths::iterator) {
                Path target = to.resolve(from.relativize(path));
                if (!path.toString().endsWith(".class")) {
                    Files.createDirectories(target);
                    continue;
                }
                ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
                new ClassReader(Files.readAllBytes(path)).accept(writer, ClassReader.SKIP_FRAMES);
                Files.write(target, writer.toByteArray());
            }
        }
    }
}
