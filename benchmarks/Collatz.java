public class Collatz {
    static int longestChain(int n) {
        int longest = 0, best = 0;
        for (int start = 1; start < n; start++) {
            int steps = 0;
            for (int x = start; x != 1; steps++) {
                if (x % 2 == 0) x = x / 2;
                else x = 3 * x + 1;
            }
            if (steps > longest) {
                longest = steps;
                best = start;
            }
        }
        return best;
    }

    public static void main(String[] args) {
        int n = Integer.parseInt(args[0]), rounds = Integer.parseInt(args[1]);
        for (int round = 0; round < rounds; round++) System.out.println(longestChain(n));
    }
}
