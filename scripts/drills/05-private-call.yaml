version: 1
name: Private call
description: Answer, make and end one-to-one calls
duration: 5m
operator: Engine 2
briefing: |
  You are Engine 2, and you have water on the fire. Some things do not belong on the group channel.

  Enter answers a ringing call, and h hangs up. To make a call press a, type a few letters of the name, and press Enter.
  Hang up when a call's business is done.
groups:
  - name: Fireground
    members: [{name: Command, priority: 7}, Engine 2, Truck 1, Medic 5]
vary:
  hurt:
    - {injury: burned hand, part: hand}
    - {injury: twisted ankle, part: ankle}
    - {injury: cut arm, part: arm}
  door: [front, [rear, back]]
pass_mark: 80
objectives:
  - {check: content, weight: 6, required: yes}
  - {check: actions, weight: 5}
  - {check: answers, weight: 3}
  - {check: wait-for-tone, weight: 2}
  - hold-to-the-end
  - {check: questions, required: yes}
script:
  - {at: 2s, who: Truck 1, say: "Command, Truck 1. Assignment complete. We are available for another task."}
  - {who: Command, say: "Truck 1, Command. Stand by."}
  - {who: Command, do: private-call, to: Engine 2, answer: manual}
  - {after: 1s, who: Engine 2, do: answer, within: 20s}
  - {who: Command, say: "Engine 2, Command. One of your crew has a {injury}. Have the medic meet them at the {door} door. Keep it off the main channel."}
  - who: Engine 2
    say: "Command, Engine 2. I will have the medic meet them at the {door} door."
    situation: Repeat the order back.
    expect: {door: "{door}"}
  - {who: Command, say: "Engine 2, Command. That is correct."}
  - {who: Engine 2, do: hang-up}
  - {who: Command, do: hang-up, after: 0s}
  - who: Engine 2
    do: private-call
    to: Medic 5
    say: "Medic 5, Engine 2. One of my crew has a {injury}. Meet us at the {door} door."
    situation: Call Medic 5 privately. Say what the injury is, and where to meet.
    expect: {injury: "{part}", door: "{door}"}
    within: 30s
  - {who: Medic 5, say: "Engine 2, Medic 5. Meeting you at the {door} door."}
  - {who: Engine 2, do: hang-up}
  - {who: Medic 5, do: hang-up, after: 0s}
  - who: Command
    say: "Engine 2, Command. Give me a progress report. I need conditions, actions and needs."
    prompt: The smoke is lifting. A fan would clear the rest.
  - who: Engine 2
    say: "Command, Engine 2. Conditions are improving. Water on the fire. We need a fan."
    situation: You have water on the fire. Give your conditions, actions and needs.
    expect:
      conditions: [improving, better, lifting, clearing, smoke]
      actions: [water, flowing, knocked down, attacking]
      needs: [fan, ventilation]
  - {who: Command, say: "Engine 2, Command. Sending a fan."}
  - {ask: "What is the injury?", choices: [burned hand, twisted ankle, cut arm, sore back], answer: "{injury}"}
  - {do: end}
