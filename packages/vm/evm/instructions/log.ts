import type { Frame } from "../frame.js";

export function log(topicCount: number): (frame: Frame) => void {
  return (frame) => {
    const { gas } = frame.rules;
    const data = frame.popMemoryCopy();
    frame.charge(topicCount * gas.logTopic + data.length * gas.logByte);
    frame.requireWritable();
    const topics = new Array<bigint>(topicCount);
    for (let index = 0; index < topicCount; index++) topics[index] = frame.pop();
    frame.state.logs.push({ address: frame.account.address, topics, data });
  };
}
