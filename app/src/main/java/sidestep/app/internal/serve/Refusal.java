package sidestep.app.internal.serve;

/** A request that is not carried out, with its HTTP status and the reason. */
final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  final int status;

  Refusal(int status, String reason) {
    super(reason, null, false, false);
    this.status = status;
  }
}
