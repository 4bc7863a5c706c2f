version: 1
name: Someone else's Mayday
description: Clear the air, and remember what you hear
duration: 5m
operator: Engine 2
briefing: |
  You are Engine 2, stretching a line to the {door} door. If another crew calls a Mayday, the channel is theirs.

  Stay off the air and listen: you may be the one sent to find them.
groups:
  - name: Fireground
    members: [{name: Command, priority: 7}, Engine 2, Truck 1, Medic 5]
vary:
  where: [[basement, cellar], attic, [back office, office]]
  air: [half, a quarter]
  door: [front, [rear, back]]
pass_mark: 80
objectives:
  - {check: content, weight: 6, required: yes}
  - {check: silence, weight: 4, required: yes}
  - {check: questions, weight: 3, required: yes}
  - {check: answers, weight: 3}
  - wait-for-tone
script:
  - {at: 2s, who: Command, say: "Engine 2, Command. What is your location?"}
  - who: Engine 2
    say: "Command, Engine 2. We are stretching a line to the {door} door."
    situation: "You are at the {door} door. Tell Command."
    expect: {location: "{door}"}
  - {who: Command, say: "Received."}
  - {after: [2s, 5s], who: Truck 1, do: alert, silence: yes, say: "Mayday, Mayday, Mayday. Truck 1. I am trapped in the {where}. I have {air} of my air."}
  - {who: Command, say: "All units, Command. Emergency traffic only. Truck 1, Command. Help is coming. Turn on your alarm."}
  - {after: [3s, 5s], who: Truck 1, say: "Command, Truck 1. My alarm is on."}
  - {after: [4s, 6s], who: Command, say: "Engine 2, Command. You are the rescue team. Go to Truck 1. Tell me where you are going."}
  - who: Engine 2
    say: "Command, Engine 2. We are the rescue team. Going to Truck 1 in the {where}."
    situation: Repeat the order, with the place where Truck 1 is trapped.
    expect: {location: "{where}"}
  - {ask: "Where is Truck 1 trapped?", choices: [basement, attic, back office, garage], answer: "{where}"}
  - {ask: "How much of its air has Truck 1 left?", choices: [half, a quarter, nearly all], answer: "{air}"}
  - {who: Truck 1, do: cancel-alert}
  - {who: Command, do: downgrade, silence: no, say: "All units, Command. The Mayday is over."}
  - {do: end}
