import java.util.List;

public class Ledger {
    private long balance = 0;

    /** Applies the payments that fit, and counts the rest. */
    public int apply(List<Long> payments, long limit) {
        int refused = 0;
        for (int i = 0; i < payments.size(); i++) {
            long next = balance + payments.get(i);
            if (next > limit || next < -limit) {
                refused += 1;
                System.out.println("refused: " + payments.get(i));
            } else {
                balance = next;
            }
        }
        return refused;
    }
}
