version: 1
name: Dispatcher
description: Patch two groups, grant priority and clear an alert
duration: 6m
operator: Dispatch
briefing: |
  You are Dispatch. Your console shows every group, alert and request.

  Press a for the menu of actions, type a few letters of what you want, and press Enter.
  Tell the units what you are doing for them, and check on anyone whose alert comes in.
groups:
  - name: Fire
    members: [{name: Dispatch, role: dispatcher}, {name: Engine 2, location: Mill Street, max_priority: 4}]
  - name: Police
    members: [Dispatch, {name: Unit 12, location: Oak Street}]
pass_mark: 80
objectives:
  - {check: content, weight: 6, required: yes}
  - {check: actions, weight: 5}
  - {check: answers, weight: 3}
  - {check: wait-for-tone, weight: 3}
  - {check: questions, required: yes}
script:
  - {at: 2s, who: Engine 2, say: "Dispatch, Engine 2. Two cars have crashed. We need to talk to the police."}
  - who: Dispatch
    say: "Engine 2, Dispatch. Stand by for a patch."
    situation: You will patch the two groups. Tell Engine 2 to wait for that.
    expect: {instruction: [stand by, wait, patch, one moment]}
  - {who: Dispatch, do: patch, to: [Fire, Police], within: 30s, prompt: "Patch Fire and Police: a, then “patch”."}
  - after: 2s
    who: Dispatch
    say: "Engine 2 and Unit 12, Dispatch. You are patched. Go ahead."
    situation: Tell Engine 2 and Unit 12 that they can now talk.
    expect: {message: [patch, go ahead, connected, can talk]}
  - {who: Engine 2, say: "Unit 12, Engine 2. Please close the road."}
  - {who: Unit 12, say: "Engine 2, Unit 12. Closing the road."}

  - {after: [2s, 4s], who: Engine 2, do: request-priority}
  - {after: 1s, who: Dispatch, do: grant-priority, to: Engine 2, within: 30s, prompt: "Engine 2 asks for priority. Grant it: a, then “grant”."}

  - {after: [3s, 5s], who: Unit 12, do: alert}
  - after: 2s
    who: Dispatch
    say: "Unit 12, Dispatch. I have your alert. What is your status?"
    situation: An alert has come in. Call that unit, and find out how they are.
    expect: {unit: Unit 12, question: [status, okay, all right, safe, emergency, need help]}
  - {who: Unit 12, say: "Dispatch, Unit 12. I am safe. I hit the button by mistake."}
  - {who: Dispatch, do: clear-alert, to: Unit 12, within: 30s, prompt: "Clear the alert: a, then “clear”.", situation: "It was a false alarm, and still shows on your console."}

  - {after: [2s, 4s], who: Engine 2, say: "Dispatch, Engine 2. The road is open. You can drop the patch."}
  - {who: Dispatch, do: unpatch, to: Fire, within: 30s, prompt: "End the patch: a, then “unpatch”."}
  - {after: 2s, ask: "Where was Unit 12 when the alert came?", choices: [Main Street, Oak Street, Mill Street], answer: Oak Street}
  - {do: end}
