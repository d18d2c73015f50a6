import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FrameNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.util.CheckClassAdapter;

/**
 * Has ASM work out max_stack, max_locals and the frames of each class named on the command line
 * afresh, and compares them with those in the file. A frame of ours may forget a local that ASM
 * keeps; it must otherwise be the same, and stand at the same instruction.
 */
public final class CheckWithAsm {
    static final List<String> faults = new ArrayList<>();

    public static void main(String[] paths) throws IOException {
        int methods = 0;
        for (String path : paths) {
            byte[] bytes = Files.readAllBytes(Paths.get(path));
            ClassWriter writer = writerFor(new ClassReader(bytes));
            new ClassReader(bytes).accept(new CheckClassAdapter(writer, false), ClassReader.SKIP_FRAMES);
            List<MethodNode> ours = read(bytes).methods, theirs = read(writer.toByteArray()).methods;
            for (int i = 0; i < ours.size(); i++, methods++) {
                compare(path + ": " + ours.get(i).name + ours.get(i).desc, ours.get(i), theirs.get(i));
            }
        }
        faults.forEach(System.err::println);
        System.out.printf("ASM: %d methods in %d classes, %d faults%n", methods, paths.length, faults.size());
        System.exit(faults.isEmpty() && methods > 0 ? 0 : 1);
    }

    /** ASM loads classes to merge them, and the one under test is not on the class path. */
    static ClassWriter writerFor(ClassReader own) {
        return new ClassWriter(ClassWriter.COMPUTE_FRAMES) {
            @Override
            protected String getCommonSuperClass(String first, String second) {
                return super.getCommonSuperClass(loadable(first), loadable(second));
            }

            String loadable(String name) {
                return name.equals(own.getClassName()) ? own.getSuperName() : name;
            }
        };
    }

    static ClassNode read(byte[] bytes) {
        ClassNode node = new ClassNode();
        new ClassReader(bytes).accept(node, ClassReader.EXPAND_FRAMES);
        return node;
    }

    static void compare(String place, MethodNode ours, MethodNode theirs) {
        expect(place + ": max_stack", ours.maxStack, theirs.maxStack);
        expect(place + ": max_locals", ours.maxLocals, theirs.maxLocals);
        List<FrameNode> ourFrames = frames(ours), theirFrames = frames(theirs);
        expect(place + ": instructions", ourFrames.size(), theirFrames.size());
        for (int i = 0; i < Math.min(ourFrames.size(), theirFrames.size()); i++) {
            String here = place + ": instruction " + i;
            FrameNode our = ourFrames.get(i), their = theirFrames.get(i);
            expect(here + " has a frame", our != null, their != null);
            if (our == null || their == null) continue;
            expect(here + ": stack", slots(our.stack), slots(their.stack));
            List<Object> kept = slots(our.local), known = slots(their.local);
            for (int slot = 0; slot < kept.size(); slot++) {
                if (kept.get(slot).equals(Opcodes.TOP)) continue;
                expect(here + ": local " + slot, kept.get(slot), slot < known.size() ? known.get(slot) : Opcodes.TOP);
            }
        }
    }

    /** The frame before each instruction, or null. */
    static List<FrameNode> frames(MethodNode method) {
        List<FrameNode> frames = new ArrayList<>();
        FrameNode pending = null;
        for (AbstractInsnNode node : method.instructions) {
            if (node instanceof FrameNode) pending = (FrameNode) node;
            if (node.getOpcode() < 0) continue;
            frames.add(pending);
            pending = null;
        }
        return frames;
    }

    /** One entry to a slot, comparable between two readings of a class. */
    static List<Object> slots(List<Object> types) {
        List<Object> slots = new ArrayList<>();
        for (Object type : types) {
            slots.add(type instanceof String || type instanceof Integer ? type : "uninitialised");
            if (type.equals(Opcodes.LONG) || type.equals(Opcodes.DOUBLE)) slots.add(Opcodes.TOP);
        }
        return slots;
    }

    static void expect(String what, Object ours, Object theirs) {
        if (!ours.equals(theirs)) faults.add(what + ": " + ours + ", but ASM says " + theirs);
    }
}
