(** Replaying a cutting-plane proof. The rows that moves give are a parameter here.

    A vector that meets those rows and the open suppositions meets every row and fixed value. *)
From Coq Require Import List ZArith QArith Lia Lqa Bool.
From ExactGame Require Import Definitions Library.Sums.
From ExactGame.Checker Require Import Tests View Rows Fast.Tables Fast.Forms.
Local Open Scope Z_scope.

(** The keys [lines] and [times]: pairs of a row's number and its multiplier. *)
Definition lines := list (Z * Z).

Inductive step :=
| Move (m : move) (scale : Q)
| Divide (used : lines) (divisor : Z)
| Round (used : lines) (divisor : Z) (flip : list Z)
| Fix (used : lines) (paid unpaid : list Z)
| Suppose (supposed : row)
| Refute (used : lines).

Record knowledge := { row_count : Z; rows : table row; fixed : table Z }.
Definition nothing_known := {| row_count := 0; rows := empty_table; fixed := empty_table |}.

(** Each open supposition, latest first, with what was known before it. *)
Definition suppositions := list (row * knowledge).

Definition learn (K : knowledge) (r : row) : knowledge :=
  {| row_count := row_count K + 1; rows := store (rows K) (row_count K) r; fixed := fixed K |}.

(** An edge keeps the value that it was first fixed to. *)
Definition settle (n : Z) (K : knowledge) (e : Z) : knowledge :=
  if lookup (fixed K) e then K
  else {| row_count := row_count K; rows := rows K; fixed := store (fixed K) e n |}.

Definition parts_of (K : knowledge) (used : lines) : option (list (row * Z)) :=
  map_all (fun p => option_map (fun r => (r, snd p)) (lookup (rows K) (fst p))) used.

Definition combination (K : knowledge) (used : lines) : option row :=
  match parts_of K used with
  | Some parts =>
      if forallb (fun p => 0 <=? snd p) parts then Some (substitute (fixed K) (sum_rows parts))
      else None
  | None => None
  end.

(** A row may be subtracted before rounding, if its surplus is added back afterwards. *)
Definition rounding (K : knowledge) (parts : list (row * Z)) (d : Z) (flip : list Z) : row :=
  let flipped := set_of flip in
  let rounded_sum := round_flipped (member flipped) d (substitute (fixed K) (sum_rows parts)) in
  let subtracted := map (fun p => (fst p, - snd p)) (filter (fun p => snd p <? 0) parts) in
  substitute (fixed K) (add_rows rounded_sum (sum_rows subtracted)).

Definition forces (r : row) (paid unpaid : list Z) : bool :=
  let room := slack r in
  forallb (fun e => room <? coefficient (terms r) e) paid &&
  forallb (fun e => room <? - coefficient (terms r) e) unpaid.

Section Replay.
  Variable move_row : move -> Q -> option row.

  Definition apply_step (open : suppositions) (K : knowledge) (next : step)
      : option (suppositions * knowledge) :=
    match next with
    | Move m scale => option_map (fun r => (open, learn K r)) (move_row m scale)
    | Divide used d =>
        if 0 <? d then option_map (fun r => (open, learn K (divide_row d r))) (combination K used)
        else None
    | Round used d flip =>
        if 0 <? d
        then option_map (fun parts => (open, learn K (rounding K parts d flip))) (parts_of K used)
        else None
    | Fix used paid unpaid =>
        match combination K used with
        | Some r =>
            if forces r paid unpaid
            then Some (open, fold_left (settle 0) unpaid (fold_left (settle 1) paid K))
            else None
        | None => None
        end
    | Suppose supposed =>
        let r := {| terms := collect Z.add (terms supposed); least := least supposed |} in
        Some ((r, K) :: open, learn K r)
    | Refute used =>
        match combination K used, open with
        | Some r, (supposed, before) :: earlier =>
            if slack r <? 0 then Some (earlier, learn before (negation supposed)) else None
        | _, _ => None
        end
    end.

  (** What is known at the end, if every step is right and no supposition is left open. *)
  Fixpoint replay (open : suppositions) (K : knowledge) (steps : list step) : option knowledge :=
    match steps with
    | nil => match open with nil => Some K | _ :: _ => None end
    | next :: rest =>
        match apply_step open K next with Some (open, K) => replay open K rest | None => None end
    end.

  Variable x : Z -> Z.
  Hypotheses (Hx : binary x) (Hmoves : forall m scale r, move_row m scale = Some r -> holds x r).

  Definition meets (K : knowledge) : Prop :=
    (forall i r, lookup (rows K) i = Some r -> holds x r) /\ agrees x (fixed K).

  Fixpoint justified (open : suppositions) (K : knowledge) : Prop :=
    match open with
    | nil => meets K
    | (supposed, before) :: earlier =>
        justified earlier before /\ (meets before -> holds x supposed -> meets K)
    end.

  Lemma justified_step open K K' : justified open K -> (meets K -> meets K') -> justified open K'.
  Proof. destruct open as [|[supposed before] earlier]; cbn [justified]; tauto. Qed.

  Lemma meets_nothing : meets nothing_known.
  Proof. split; intros i r; cbn [nothing_known rows fixed]; now rewrite lookup_empty. Qed.

  Lemma meets_learn K r : meets K -> holds x r -> meets (learn K r).
  Proof.
    intros [Hrows Hfixed] Hr.
    split; [|exact Hfixed].
    intros i q.
    cbn [learn rows].
    rewrite lookup_store.
    destruct (_ =? _); [congruence|apply Hrows].
  Qed.

  Lemma meets_settle n l : (forall e, In e l -> x e = n) ->
    forall K, meets K -> meets (fold_left (settle n) l K).
  Proof.
    induction l as [|e l IH]; intros Hl K HK; [exact HK|].
    apply IH; [auto using in_cons|].
    unfold settle.
    destruct lookup; [exact HK|].
    split; [apply HK|].
    intros f m.
    cbn [fixed].
    rewrite lookup_store.
    destruct (Z.eqb_spec e f) as [<-|_]; [|apply HK].
    intros [= <-].
    apply Hl, in_eq.
  Qed.

  Lemma parts_hold K used parts p :
    meets K -> parts_of K used = Some parts -> In p parts -> holds x (fst p).
  Proof.
    intros [Hrows _] Hparts Hp.
    destruct (in_map_all _ _ _ _ Hparts Hp) as [line Hline].
    destruct lookup as [r|] eqn:Hr; [|discriminate].
    injection Hline as <-.
    eapply Hrows, Hr.
  Qed.

  Lemma sum_holds parts :
    (forall p, In p parts -> holds x (fst p) /\ 0 <= snd p) -> holds x (sum_rows parts).
  Proof.
    intros H.
    unfold holds.
    rewrite Zle_Qle, surplus_sum.
    apply sum_nonneg.
    intros p [Hp Htimes]%H.
    change 0%Q with (inject_Z 0).
    rewrite <- Zle_Qle.
    now apply Z.mul_nonneg_nonneg.
  Qed.

  Lemma combination_sound K used r : meets K -> combination K used = Some r -> holds x r.
  Proof.
    intros HK.
    unfold combination.
    destruct parts_of as [parts|] eqn:Hparts; [|discriminate].
    destruct forallb eqn:Hsigns; [|discriminate].
    intros [= <-].
    unfold holds.
    rewrite surplus_substitute by apply HK.
    apply sum_holds.
    intros p Hp.
    split; [eauto using parts_hold|apply Z.leb_le, (every Hsigns Hp)].
  Qed.

  Lemma rounding_sound K used parts d flip :
    meets K -> parts_of K used = Some parts -> 0 < d -> holds x (rounding K parts d flip).
  Proof.
    intros HK Hparts Hd.
    pose proof (fun p => parts_hold K used parts p HK Hparts) as Hhold.
    unfold rounding, holds.
    rewrite surplus_substitute, surplus_add by apply HK.
    apply round_flipped_sound; trivial.
    - apply sum_holds.
      intros q (p & <- & [Hp Hsign%Z.ltb_lt]%filter_In)%in_map_iff.
      cbn [fst snd].
      split; [auto|lia].
    - rewrite surplus_substitute, Zle_Qle, inject_Z_plus, !surplus_sum by apply HK.
      rewrite sum_map, sum_filter, <- sum_plus.
      apply sum_nonneg.
      intros p Hp%Hhold.
      unfold holds in Hp.
      cbn [fst snd].
      change 0%Q with (inject_Z 0).
      destruct (Z.ltb_spec (snd p) 0); rewrite <- inject_Z_plus, <- Zle_Qle; nia.
  Qed.

  Lemma forces_sound r paid unpaid : holds x r -> forces r paid unpaid = true ->
    (forall e, In e paid -> x e = 1) /\ (forall e, In e unpaid -> x e = 0).
  Proof.
    intros Hr [Hpaid Hunpaid]%andb_prop.
    split; intros e He.
    - apply (every Hpaid), Z.ltb_lt in He.
      pose proof (forgone_le_slack x r e Hx Hr) as H.
      destruct (Hx e) as [Hvalue|Hvalue]; rewrite Hvalue in *; lia.
    - apply (every Hunpaid), Z.ltb_lt in He.
      pose proof (forgone_le_slack x r e Hx Hr) as H.
      destruct (Hx e) as [Hvalue|Hvalue]; rewrite Hvalue in *; lia.
  Qed.

  Lemma apply_step_sound open K next open' K' :
    justified open K -> apply_step open K next = Some (open', K') -> justified open' K'.
  Proof.
    intros HK.
    pose proof (fun K' => justified_step open K K' HK) as Hfollows.
    destruct next as [m scale|used d|used d flip|used paid unpaid|supposed|used]; cbn [apply_step].
    - destruct move_row eqn:Hr; [|discriminate].
      intros [= <- <-].
      eauto using meets_learn.
    - destruct (Z.ltb_spec 0 d), (combination K used) eqn:Hr; try discriminate.
      intros [= <- <-].
      eauto 6 using meets_learn, divide_sound, combination_sound.
    - destruct (Z.ltb_spec 0 d), (parts_of K used) eqn:Hparts; try discriminate.
      intros [= <- <-].
      eauto using meets_learn, rounding_sound.
    - destruct combination as [r|] eqn:Hr; [|discriminate].
      destruct forces eqn:Hforced; [|discriminate].
      intros [= <- <-].
      apply Hfollows.
      intros Hmeets.
      apply forces_sound in Hforced as [Hpaid Hunpaid]; eauto using combination_sound, meets_settle.
    - intros [= <- <-].
      split; auto using meets_learn.
    - destruct combination as [r|] eqn:Hr, open as [|[supposed before] earlier]; try discriminate.
      destruct (Z.ltb_spec (slack r) 0) as [Hslack|]; [|discriminate].
      intros [= <- <-].
      destruct HK as [Hbefore Hthen].
      apply (justified_step _ _ _ Hbefore).
      intros Hmeets.
      apply meets_learn, negation_sound; [exact Hmeets|].
      intros Hsupposed.
      apply combination_sound, slack_nonneg in Hr; auto.
      lia.
  Qed.

  Theorem replay_sound K' steps : forall open K,
    justified open K -> replay open K steps = Some K' -> meets K'.
  Proof.
    induction steps as [|next steps IH]; intros open K HK; cbn [replay].
    - destruct open; [|discriminate].
      now intros [= <-].
    - destruct (apply_step open K next) as [[open' K'']|] eqn:Hstep; [|discriminate].
      eapply IH, apply_step_sound; eassumption.
  Qed.
End Replay.
