import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.util.TraceClassVisitor;

/**
 * Takes pairs of folders or jars, and checks that the second of each has the first's classes, and
 * that linking one of them loads no class that it did not load before.
 */
public class CompareClasses {
    public static void main(String[] pairs) throws IOException {
        int faults = 0;
        for (int i = 0; i < pairs.length; i += 2) {
            Map<String, byte[]> before = classes(Path.of(pairs[i])), after = classes(Path.of(pairs[i + 1]));
            int verified = 0;
            for (String name : before.keySet()) {
                String fault = difference(before.get(name), after.get(name));
                Loader was = new Loader(before), is = new Loader(after);
                if (fault == null && was.objection(name) == null) {
                    fault = is.objection(name);
                    is.needed.removeAll(was.needed);
                    if (fault == null && !is.needed.isEmpty()) fault = "linking it now loads " + is.needed;
                    verified++;
                }
                if (fault != null) {
                    System.out.println(name + ": " + fault);
                    faults++;
                }
            }
            System.out.printf("%s: %d classes compared, %d of them verified%n",
                Path.of(pairs[i]).getFileName(), before.size(), verified);
        }
        System.exit(faults == 0 ? 0 : 1);
    }

    static String difference(byte[] before, byte[] after) {
        if (after == null) return "it is missing";
        if (!Arrays.equals(before, 4, 8, after, 4, 8)) return "its version has changed";
        String[] was = listing(before), is = listing(after);
        int line = Arrays.mismatch(was, is);
        return line < 0 ? null : "`" + was[line].strip() + "` is now `" + is[line].strip() + "`";
    }

    /** What ASM prints of a class, without what an assembler computes. */
    static String[] listing(byte[] bytes) {
        // ASM refuses a version that is newer than itself.
        byte[] copy = bytes.clone();
        copy[7] = (byte) Math.min(copy[7], 61);
        ClassNode node = new ClassNode();
        new ClassReader(copy).accept(node, ClassReader.SKIP_FRAMES);
        node.methods.forEach(method -> method.maxStack = method.maxLocals = 0);
        StringWriter text = new StringWriter();
        node.accept(new TraceClassVisitor(new PrintWriter(text)));
        return (text + "the end").split("\n");
    }

    static Map<String, byte[]> classes(Path place) throws IOException {
        Map<String, byte[]> classes = new TreeMap<>();
        Path root = Files.isDirectory(place) ? place : FileSystems.newFileSystem(place).getPath("/");
        for (Path file : Files.walk(root).filter(it -> it.toString().endsWith(".class")).toList()) {
            String name = root.relativize(file).toString().replaceFirst("\\.class$", "");
            classes.put(name.replace('/', '.'), Files.readAllBytes(file));
        }
        return classes;
    }

    /** Prefers its own classes to the JDK's, so that they are the ones verified. */
    static class Loader extends ClassLoader {
        final Map<String, byte[]> classes;
        /** Each class that has been asked for, with its supertypes. */
        final Set<String> needed = new TreeSet<>();

        Loader(Map<String, byte[]> classes) {
            this.classes = classes;
        }

        @Override
        protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            byte[] bytes = classes.get(name);
            Class<?> found = bytes == null ? super.loadClass(name, resolve) : findLoadedClass(name);
            if (found == null) found = defineClass(name, bytes, 0, bytes.length);
            need(found);
            return found;
        }

        void need(Class<?> type) {
            if (type == null || !needed.add(type.getName())) return;
            need(type.getSuperclass());
            for (Class<?> implemented : type.getInterfaces()) need(implemented);
        }

        /** Reflection on its fields links a class, and does not run it. */
        String objection(String name) {
            try {
                loadClass(name).getFields();
                return null;
            } catch (ClassNotFoundException | LinkageError | SecurityException refusal) {
                return refusal.toString();
            }
        }
    }
}
