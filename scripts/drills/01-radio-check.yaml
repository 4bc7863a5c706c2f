version: 1
name: Radio check
description: Learn the key and the tones
duration: 4m
operator: Engine 2
briefing: |
  You are Engine 2. Command will call you.

  Hold the talk key, wait for three quick beeps, then speak. Let go when you have finished.
  The screen shows what to say. Your own words will do.
groups:
  - name: Fireground
    members: [{name: Command, priority: 7}, Engine 2, Truck 1, Medic 5]
vary:
  count: [three, four, five]
pass_mark: 80
objectives:
  - {check: answers, weight: 3}
  - {check: wait-for-tone, weight: 3}
  - {check: hold-to-the-end, weight: 2}
  - dead-air
  - questions
script:
  - {at: 1s, prompt: "Listen first. Command is about to call you."}
  - {after: 3s, who: Command, say: "Engine 2, Command. Radio check."}
  - who: Engine 2
    say: "Command, Engine 2. Loud and clear."
    prompt: "Hold the key, wait for three beeps, say “Command, Engine 2. Loud and clear”, then let go."
    within: 20s
  - {who: Command, say: "Engine 2, Command. Give me a test count to {count}."}
  - who: Engine 2
    say: "Engine 2. 1, 2, 3, 4, 5."
    prompt: "Hold the key, wait for the beeps, and count as Command asked."
    within: 15s
  - {who: Command, say: "Loud and clear. Stand by."}
  - {prompt: "Wait until you hear Truck 1. Then press briefly, to hear the low busy tone; that costs no points.", after: 1s}
  - {after: 4s, who: Truck 1, say: "Command, Truck 1. We are in position. Nothing to report so far. We will call if anything changes."}
  - {who: Command, say: "Truck 1, Command. Received."}
  - {ask: "What do three quick beeps mean?", choices: [Talk now, The channel is busy, You have been cut off], answer: Talk now}
  - {ask: "How far did Command ask you to count?", choices: [three, four, five], answer: "{count}"}
  - {who: Command, say: "Engine 2, Command. Are you ready for an assignment?"}
  - {who: Engine 2, say: "Command, Engine 2. Affirmative."}
  - {who: Command, say: "Engine 2, Command. Staging is in the north parking lot. Keep the main road clear."}
  - {who: Engine 2, say: "Command, Engine 2. On my way."}
  - {do: end}
